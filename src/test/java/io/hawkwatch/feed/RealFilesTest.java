package io.hawkwatch.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.hawkwatch.event.Event;
import io.hawkwatch.testing.Needs;
import io.hawkwatch.wire.Times;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The counts and first times were taken from the files with Python's csv, json and xml modules. */
class RealFilesTest {
  @ParameterizedTest
  @CsvSource({
    "formats/csep_observed.csv,UTC,829,0,0,2019-07-06T03:22:35.630000Z",
    "formats/emsc_fdsn.txt,UTC,6,0,6,2017-10-31T00:42:12.400000Z",
    "formats/emsc_quakeml.xml,UTC,3,0,3,2012-04-04T14:21:42.300000Z",
    "formats/geonet_api_quake.geojson,UTC,94,0,94,2019-07-23T12:41:45.724000Z",
    "formats/ingv_fdsn.geojson,UTC,1,0,1,2009-04-06T01:32:40.400000Z",
    "formats/iris_quakeml.xml,UTC,2,0,2,2011-03-11T05:46:24.120000Z",
    "formats/sed_fdsn.txt,UTC,21,0,21,2014-08-28T17:49:19.576365Z",
    "formats/usgs_all_day_2014-04-14.geojson,UTC,145,1,145,2014-04-14T11:29:11.100000Z",
    "formats/usgs_all_week_2014-04-15.geojson,UTC,1486,27,1486,2014-04-15T11:49:27Z",
    "formats/usgs_comcat_query_2022_2024.csv,UTC,4117,1,4117,2024-05-16T06:31:36.891000Z",
    "formats/usgs_fdsn_query.geojson,UTC,1,0,1,1994-01-17T12:30:55.390000Z",
    "formats/usgs_quakeml.xml,UTC,0,2,0,2014-11-06T00:24:42.240000Z",
    "incidents/chicago-assaults-2010-2014.csv,America/Chicago,74240,0,0,2010-01-01T06:05:00Z",
    "incidents/github-status-2022-2026.csv,UTC,819,0,819,2022-03-26T01:43:00Z",
    "incidents/montgomery-911-spring.csv,America/New_York,20054,0,0,2016-03-28T03:56:37Z",
    "incidents/montgomery-911-winter.csv,America/New_York,21173,0,0,2015-12-10T22:10:52Z",
    "quakes/laquila-2008-2010.csv,UTC,8728,0,0,2008-01-03T14:00:42.030000Z",
    "quakes/ogata-1885-1980.csv,UTC,483,0,0,1885-02-09T02:00:00Z",
    "quakes/oklahoma-1973-2016.csv,UTC,13946,8,13946,1973-03-17T07:43:05.500000Z",
    "quakes/ridgecrest-2019.csv,UTC,12259,0,0,2019-07-04T16:13:43.370000Z",
    "quakes/san-jacinto-2008-2017.csv,UTC,21291,0,0,2008-01-01T05:19:47.961000Z"
  })
  void everyRealFileGivesItsCount(
      String name, String zone, int events, int leftOut, int ids, String first) throws IOException {
    Map<String, String> columns =
        name.contains("github") ? Map.of("time", "downtime_start") : Map.of();
    try (InputStream in = Files.newInputStream(Needs.realData(name))) {
      Read read = new Read(in, Read.with(new Times(ZoneId.of(zone), null, null), columns));
      assertThat(read.bad).isEmpty();
      assertThat(read.records).hasSize(events);
      assertThat(read.leftOut).hasSize(leftOut);
      assertThat(read.events().stream().map(Event::id).filter(Objects::nonNull).distinct().count())
          .isEqualTo(ids);
      assertThat((events > 0 ? read.events() : read.leftOut).get(0).time()).isEqualTo(first);
    }
  }
}
