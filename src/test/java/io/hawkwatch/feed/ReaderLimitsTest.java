package io.hawkwatch.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hawkwatch.event.BadInputException;
import io.hawkwatch.event.StreamInput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReaderLimitsTest {
  private static final List<String> SAMPLES =
      List.of(
          "id,date,time,mag,depth\na,05/03/2024,14:30,\"2,5\",1\nb,14/03/2024,1:00 PM,3,2\n",
          "time;mag\n0,5;1\n1709649000;2\n",
          "{\"time\":\"2024-03-05T14:30:00+01:00\",\"aliases\":[\"x\"]}\n{\"op\":\"gap\",\"from\":1709649000}\n",
          "{\"features\":[{\"properties\":{\"time\":1709649000000,\"mag\":1},\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}]}",
          "<?xml version=\"1.0\"?><quakeml><event publicID=\"e\"><origin><time><value>2024-03-05T14:30:00</value></time></origin></event></quakeml>");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "time,note\n2024-01-01,",
        "time,note\n2024-01-01,\"",
        "{\"time\":1709649000}\n{\"note\":\"",
        "[{\"note\":\"",
        "<quakeml><event><type>",
        "<quakeml><!--",
        "<quakeml a=\""
      })
  void aRecordThatNeverEndsIsRefusedAtTheLimit(String start) {
    assertThatThrownBy(() -> new Read(endless(start, "x"), ReadOptions.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("longer than the limit");
  }

  @ParameterizedTest
  @CsvSource({"[,[", "'[',{\"a\":", "<quakeml>,<a>", "<quakeml><event>,<a>"})
  void endlessNestingIsRefusedAtTheLimit(String start, String level) {
    assertThatThrownBy(() -> new Read(endless(start, level), ReadOptions.DEFAULTS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("limit of 32 levels");
  }

  @ParameterizedTest
  @CsvSource({"soon,rows read are bad", "03/04/2024,--date-order"})
  void anEndlessFileThatCannotBeReadIsRefusedEarly(String time, String message) {
    assertThatThrownBy(() -> new Read(endless("time\n", time + "\n"), ReadOptions.DEFAULTS))
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time\n2024-03-05T14:30:00Z\n", "{\"time\":1709649000}\n"})
  void aRecordFromALivePipeIsPassedOnBeforeMoreIsAskedFor(String start) {
    InputStream quiet =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("would block");
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            return read();
          }
        };
    List<StreamInput> heard = new ArrayList<>();
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(start.getBytes(StandardCharsets.UTF_8)), quiet);
    assertThatThrownBy(
            () ->
                FeedReader.read(
                    pipe, "f", ReadOptions.DEFAULTS, (record, line) -> heard.add(record)))
        .hasMessage("would block");
    assertThat(heard).hasSize(1);
  }

  @Test
  void aSpreadsheetIsNamedAsOne() {
    assertThatThrownBy(() -> Read.of("PK\3\4...")).hasMessageContainingAll("spreadsheet", "CSV");
  }

  @Property(tries = 600)
  void aDamagedFileIsReadWithEveryRowAccountedForOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(SAMPLES.get(random.nextInt(SAMPLES.size())));
    String debris = "\"\n\r,;:.-/{}[]<>&09eTZ #\0\u00e9";
    for (int edits = 1 + random.nextInt(4); edits > 0 && !text.isEmpty(); edits--) {
      int at = random.nextInt(text.length());
      text.replace(
          at,
          at + random.nextInt(4),
          String.valueOf(debris.charAt(random.nextInt(debris.length()))));
    }
    try {
      Read read = Read.of(text.toString(), Read.in("Europe/Paris"));
      assertThat(read.records.size() + read.bad.size() + read.leftOut.size())
          .isEqualTo(read.summary.rows());
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("f");
    }
  }

  private static InputStream endless(String start, String repeated) {
    byte[] first = start.getBytes(StandardCharsets.UTF_8);
    byte[] rest = repeated.getBytes(StandardCharsets.UTF_8);
    return new InputStream() {
      private long at;

      @Override
      public int read() {
        long next = at++;
        return next < first.length
            ? first[(int) next]
            : rest[(int) ((next - first.length) % rest.length)];
      }

      @Override
      public int read(byte[] bytes, int offset, int length) {
        for (int i = 0; i < length; i++) {
          bytes[offset + i] = (byte) read();
        }
        return length;
      }
    };
  }
}
