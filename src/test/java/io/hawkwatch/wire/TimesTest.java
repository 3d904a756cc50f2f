package io.hawkwatch.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.wire.Times.DateOrder;
import io.hawkwatch.wire.Times.Unit;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static final Times CHICAGO = new Times(ZoneId.of("America/Chicago"), null, null);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-15T14:30:00Z",
        "2024-03-15t14:30z",
        "2024-03-15 14:30:00.000000000000+00:00",
        "2024-03-15T20:00:00+0530",
        "2024-03-15T09:30:00-05",
        "2024-03-15 14:30:00 +0000 UTC",
        "2024-03-15T15:30+01:00[Europe/Paris]",
        "2024-03-15 10:30 America/New_York",
        "2024-03-15T14:29:60Z",
        "20240315T143000Z",
        "2024/3/15 9:30",
        "2024-03-15 09:30:00",
        "15.03.2024 09:30:00,0",
        "3/15/2024, 9:30:00\u202fAM",
        "15-Mar-2024 09:30",
        "March 15th, 2024 at 9:30 a.m.",
        "Fri, 15 Mar 2024 14:30:00 GMT",
        "Fri Mar 15 07:30:00 PDT 2024",
        "15/Mar/2024:14:30:00 +0000",
        "Fri Mar 15 2024 15:30:00 GMT+0100 (CET)",
        "2024-03-15 09:30 CDT",
        "2024-03-15 08:30 CST",
        "1710513000",
        "1710513000.0",
        "1.710513e12",
        "1710513000000000",
        "1710513000000000000"
      })
  void theUsualSpellingsAreOneInstant(String text) {
    assertThat(CHICAGO.parse(text)).isEqualTo("2024-03-15T14:30:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "2016-12-31T23:59:60.5Z,2017-01-01T00:00:00.500Z",
    "2024-02-28 24:00,2024-02-29T00:00:00Z",
    "2024-02-28 12:05 AM,2024-02-28T00:05:00Z",
    "2024-02-28 12:05 PM,2024-02-28T12:05:00Z",
    "1885-02-09T02:00:00,1885-02-09T02:00:00Z",
    "04/04/2024,2024-04-04T00:00:00Z"
  })
  void edgesOfTheClockAndCalendarAreRead(String text, String expected) {
    assertThat(Times.UTC.parse(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"DMY,2005-04-03", "MDY,2005-03-04", "YMD,2003-04-05"})
  void theDateOrderReadsTwoDigitYears(DateOrder order, String day) {
    assertThat(new Times(ZoneOffset.UTC, null, order).parse("03/04/05"))
        .isEqualTo(day + "T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "DAYS,-1.5,1969-12-30T12:00:00Z",
    "DAYS,146097000,+401970-01-01T00:00:00Z",
    "SECONDS,-0.25,1969-12-31T23:59:59.750Z",
    "MILLIS,1,1970-01-01T00:00:00.001Z",
    "EXCEL,45366.3958333333,2024-03-15T14:30:00Z"
  })
  void bareNumbersCountTheirUnit(Unit unit, String number, String expected) {
    assertThat(CHICAGO.withUnit(unit).parse(number)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "03/04/2024,--date-order", "12.5,--time-unit", "202403151430,--time-unit", "1e999,--time-unit",
        "2023-02-29T00:00:00Z,not a real date",
    "2024-03-15 25:00,not a real date", "2024-03-15 13:00 AM,12-hour",
        "2024-03-15 09:30 IST,--zone", "14:30,not a date", "NaN,not a date",
    "+999999999-01-01T00:00:00Z,too far"
  })
  void whatIsAmbiguousOrUnrealIsRefused(String text, String message) {
    assertThatThrownBy(() -> Times.UTC.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Property
  void whatJavaWritesReadsBack(
      @ForAll @LongRange(min = -20_000_000_000_000_000L, max = 20_000_000_000_000_000L) long far,
      @ForAll @IntRange(min = 0, max = 40) int shift,
      @ForAll @IntRange(min = 0, max = 999_999_999) int nanos,
      @ForAll @IntRange(min = -56, max = 56) int quarters) {
    Instant time = Instant.ofEpochSecond(far >> shift, nanos);
    assertThat(CHICAGO.parse(time.toString())).isEqualTo(time);
    assertThat(CHICAGO.parse(time.atOffset(ZoneOffset.ofTotalSeconds(900 * quarters)).toString()))
        .isEqualTo(time);
  }
}
