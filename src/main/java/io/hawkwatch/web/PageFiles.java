package io.hawkwatch.web;

import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page's files from the class path, by plain name only. */
final class PageFiles {
  private static final Pattern NAME =
      Pattern.compile("[\\w-]+(?:\\.esm|\\.min)?\\.(html|js|css|svg)");
  static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  private PageFiles() {}

  static void send(Context context, String file) throws IOException {
    Matcher name = NAME.matcher(file);
    String resource = (file.startsWith("uPlot.") ? CHARTS : "page/") + file;
    try (InputStream content =
        name.matches() ? PageFiles.class.getResourceAsStream(resource) : null) {
      if (content == null) {
        throw new NotFoundResponse("The page has no such file.");
      }
      context
          .contentType(TYPES.get(name.group(1)) + "; charset=utf-8")
          .result(content.readAllBytes());
    }
  }
}
