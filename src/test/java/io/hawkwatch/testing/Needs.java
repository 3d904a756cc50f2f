package io.hawkwatch.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assumptions;

/**
 * Things that a test needs from the machine. A missing one skips the test, or fails it under
 * CI=true.
 */
public final class Needs {
  private Needs() {}

  /** A file or folder under the Maven property {@code realData}. */
  public static Path realData(String name) {
    Path path = Path.of(System.getProperty("realData", "../shared/data")).resolve(name).normalize();
    require(Files.exists(path), "the real data " + name + " is absent; set -DrealData");
    return path;
  }

  /** A program on the PATH. */
  public static Path program(String name) {
    Optional<Path> found =
        Pattern.compile(java.io.File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  /** Skips or fails with {@code missing} unless {@code present}. */
  public static void require(boolean present, String missing) {
    if (!present && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(missing);
    }
    Assumptions.assumeTrue(present, missing);
  }
}
