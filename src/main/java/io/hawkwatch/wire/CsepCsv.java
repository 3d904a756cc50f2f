package io.hawkwatch.wire;

import io.hawkwatch.event.Event;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** Writes simulated catalogues in the CSV format of pyCSEP's catalogue-based forecasts. */
public final class CsepCsv {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Writer out;
  private int catalogues;

  /** Writes the header. */
  public CsepCsv(Writer out) throws IOException {
    this.out = out;
    out.write("lon,lat,mag,time_string,depth,catalog_id,event_id\n");
  }

  /**
   * Adds a catalogue. An empty one gets a row too, or pyCSEP would miscount them. Depths are
   * written as 0.
   */
  public void write(List<Event> events) throws IOException {
    if (events.isEmpty()) {
      out.write(",,,,," + catalogues + ",\n");
    }
    int id = 0;
    for (Event event : events) {
      out.write(
          String.join(
              ",",
              number(event.longitude()),
              number(event.latitude()),
              number(event.magnitude()),
              TIME.format(event.time()),
              "0",
              catalogues + "," + id++ + "\n"));
    }
    catalogues++;
  }

  private static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 1e5), 5).toPlainString();
  }
}
