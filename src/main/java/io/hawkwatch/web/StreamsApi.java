package io.hawkwatch.web;

import io.hawkwatch.monitor.StreamView;
import io.hawkwatch.streams.Fleet;
import io.hawkwatch.wire.Json;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.ServiceUnavailableResponse;
import java.net.URI;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Answers for every stream, asking other instances for theirs. Those requests carry {@code
 * local=true}, which is never passed on, so instances that disagree about an owner cannot loop.
 */
final class StreamsApi {
  private static final String PATH = "/api/streams";
  private static final Duration PEER_TIMEOUT = Duration.ofSeconds(5);

  private final Fleet fleet;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(PEER_TIMEOUT)
          .build();

  StreamsApi(Fleet fleet) {
    this.fleet = fleet;
  }

  static void reply(Context context, byte[] json) {
    context.contentType("application/json").result(json);
  }

  /** All streams, or with {@code ?stream=} one whose name a path cannot hold, such as "..". */
  void list(Context context) {
    String stream = context.queryParam("stream");
    reply(context, stream == null ? Json.bytes(all(local(context))) : one(stream, local(context)));
  }

  void detail(Context context) {
    String path = context.path();
    String encoded = path.substring(path.indexOf(PATH) + PATH.length() + 1);
    String stream;
    try {
      stream = URLDecoder.decode(encoded.replace("+", "%2B"), StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw new BadRequestResponse("The stream's name is not percent-encoded. Write % as %25.");
    }
    reply(context, one(stream, local(context)));
  }

  private static boolean local(Context context) {
    return "true".equals(context.queryParam("local"));
  }

  private StreamList all(boolean local) {
    Map<URI, CompletableFuture<Optional<StreamList>>> asked = new LinkedHashMap<>();
    for (URI peer : local ? List.<URI>of() : fleet.peers()) {
      asked.put(
          peer,
          ask(peer, "")
              .thenApply(
                  answer ->
                      Optional.of(answer)
                          .filter(any -> answer.statusCode() == 200)
                          .map(any -> Json.read(answer.body(), StreamList.class))
                          .map(list -> new StreamList(List.copyOf(list.streams()), List.of())))
              .exceptionally(failure -> Optional.empty()));
    }
    Map<String, StreamList.Row> rows = new TreeMap<>();
    fleet
        .owned()
        .forEach(owned -> rows.put(owned.status().stream(), StreamList.Row.of(owned.status())));
    List<String> unreachable = new ArrayList<>();
    asked.forEach(
        (peer, answer) ->
            answer
                .join()
                .ifPresentOrElse(
                    list -> list.streams().forEach(row -> rows.putIfAbsent(row.stream(), row)),
                    () -> unreachable.add(peer.toString())));
    return new StreamList(List.copyOf(rows.values()), unreachable);
  }

  private byte[] one(String stream, boolean local) {
    Optional<StreamView> own = fleet.view(stream);
    if (own.isPresent()) {
      return Json.bytes(own.get());
    }
    Optional<URI> owner = local ? Optional.empty() : fleet.owner(stream);
    if (owner.isPresent()) {
      HttpResponse<byte[]> answer =
          ask(owner.get(), "&stream=" + URLEncoder.encode(stream, StandardCharsets.UTF_8))
              .exceptionally(failure -> null)
              .join();
      if (answer != null && answer.statusCode() == 200) {
        return answer.body();
      } else if (answer == null || answer.statusCode() != 404) {
        throw new ServiceUnavailableResponse(
            "The instance that owns this stream, "
                + owner.get()
                + ", cannot answer. Try again shortly.");
      }
    } else if (!fleet.ready()) {
      throw new ServiceUnavailableResponse(
          "The service is starting or moving streams. Try again shortly.");
    }
    throw new NotFoundResponse("There is no stream \"" + stream + "\". " + PATH + " lists them.");
  }

  private CompletableFuture<HttpResponse<byte[]>> ask(URI peer, String query) {
    HttpRequest request =
        HttpRequest.newBuilder(peer.resolve(PATH + "?local=true" + query))
            .timeout(PEER_TIMEOUT)
            .build();
    // The request's own timeout covers only the headers.
    return client
        .sendAsync(request, HttpResponse.BodyHandlers.ofByteArray())
        .orTimeout(PEER_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
  }
}
