package io.hawkwatch.testing;

import io.hawkwatch.event.Event;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import io.hawkwatch.feed.FeedReader;
import io.hawkwatch.feed.ReadOptions;
import java.io.InputStream;
/** Reads the real catalogues as a user's command would. */
public final class Catalogues {
  private Catalogues() {}

  /** The events of a file under the real data, in file order. */
  public static List<Event> read(String name, ZoneId zone) {
    List<Event> events = new ArrayList<>();
    try (InputStream in = Files.newInputStream(Needs.realData(name))) {
      FeedReader.read(in, name, OPTIONS, (record, line) -> events.add((Event) record.input()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return events;
  }

  public static List<Event> read(String name) {
    return read(name, ZoneOffset.UTC);
  }
}
