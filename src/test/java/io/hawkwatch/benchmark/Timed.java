package io.hawkwatch.benchmark;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A result with the seconds that it took. */
record Timed<T>(T result, double wall, double cpu) {
  private static final Pattern SHELL_TIMES =
      Pattern.compile("(\\d+)m([\\d.]+)s (\\d+)m([\\d.]+)s\\s*\\z");

  /** Runs in this process. */
  static <T> Timed<T> of(Supplier<T> work) {
    double cpu = Machine.cpuSeconds();
    long start = System.nanoTime();
    T result = work.get();
    return new Timed<>(result, (System.nanoTime() - start) / 1e9, Machine.cpuSeconds() - cpu);
  }

  /** Runs a command with a 1 GB heap, and keeps its output. A shell reports its CPU time. */
  static Timed<String> command(List<String> command) throws IOException, InterruptedException {
    List<String> shell = new ArrayList<>(List.of("sh", "-c", "\"$@\" && LC_ALL=C && times", "sh"));
    shell.addAll(command);
    ProcessBuilder builder =
        new ProcessBuilder(shell).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("JAVA_OPTS", "-Xmx1g");
    builder.environment().keySet().removeIf(name -> name.startsWith("HAWKWATCH_"));
    long start = System.nanoTime();
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Matcher times = SHELL_TIMES.matcher(output);
    if (process.waitFor() != 0 || !times.find()) {
      throw new IOException(String.join(" ", command) + " failed. Its message is above.");
    }
    return new Timed<>(
        output.lines().findFirst().orElseThrow(),
        (System.nanoTime() - start) / 1e9,
        seconds(times, 1) + seconds(times, 3));
  }

  private static double seconds(Matcher times, int group) {
    return 60 * Double.parseDouble(times.group(group)) + Double.parseDouble(times.group(group + 1));
  }
}
