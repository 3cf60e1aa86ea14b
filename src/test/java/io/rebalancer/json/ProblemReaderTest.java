package io.rebalancer.json;

import static io.rebalancer.solver.SmallProblems.acmeAndBoltJson;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rebalancer.model.InvalidInputException;
import io.rebalancer.model.Problem;
import io.rebalancer.solver.SmallProblems;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemReaderTest {
  private static final String LINE = acmeAndBoltJson("'cash': 1000, 'targetReturn': 0.05");
  private static final String CUT = LINE.substring(0, 90);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void shouldReadTheSameWhateverTheEncodingAndLineEnds(String encoding) throws IOException {
    String name = "Zoë 株 \uD83D\uDCC8 }\\\"";
    String line = LINE.replace("ann", name);
    String id = name.replace("\\", "");
    for (String mark : List.of("", "\uFEFF")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        byte[] lines =
            (mark + line + end + end + mark + line + end).getBytes(Charset.forName(encoding));
        byte[] laidOut = (mark + line.replace(", ", "," + end)).getBytes(Charset.forName(encoding));

        assertThat(read(lines)).containsExactly("1 " + id, "3 " + id);
        assertThat(read(laidOut)).containsExactly("1 " + id);
        assertThat(ProblemJson.read(laidOut).subscription().investorId()).isEqualTo(id);
      }
    }
  }

  @Test
  void shouldGoOnWhenLinesAreBad() throws IOException {
    assertThat(read(String.join("\n", CUT, LINE, "oops", CUT, "{\"a", "[]", LINE + "}", LINE)))
        .containsExactly("1 bad", "2 ann", "3 bad", "4 bad", "5 bad", "6 bad", "7 bad", "8 ann");
  }

  @Test
  void shouldGoOnWhenALineIsTooLarge() throws IOException {
    String large = LINE.replace("ann", "x".repeat(DocumentBounds.MAX_BYTES));

    assertThat(read(large + "\n" + LINE)).containsExactly("1 bad", "2 ann");
  }

  @Test
  void shouldReadProblemsThatAreEachLaidOutOverLines() throws IOException {
    String laidOut = Files.readString(SmallProblems.PAPER);
    long lines = laidOut.lines().count();

    assertThat(read(laidOut + laidOut)).containsExactly("1 example", (lines + 1) + " example");
    assertThat(read(laidOut.replace("\"cash\": 100,", "\"cash\": 100}},")))
        .containsExactly("1 bad");
  }

  @Test
  void shouldGiveAProblemBeforeTheNextLineHasCome() throws IOException {
    InputStream silent =
        new InputStream() {
          @Override
          public int read() {
            throw new AssertionError("read past the line");
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            return read();
          }
        };
    InputStream first = new ByteArrayInputStream((LINE + "\n").getBytes(UTF_8));

    assertThat(ProblemReader.of(new SequenceInputStream(first, silent)).next()).isNotNull();
  }

  @Test
  void shouldShareOneMarketWhenProblemsNameItsFile(@TempDir Path folder) throws IOException {
    Files.createDirectory(folder.resolve("markets"));
    Files.write(
        folder.resolve("markets/m.json"),
        MarketJson.write(ProblemJson.read(LINE.getBytes(UTF_8)).market()));
    String line = LINE.replaceFirst("\\{\"marketId.*]}, \"prices", "\"markets/m.json\", \"prices");

    List<Problem> problems =
        ProblemReader.readAll(Files.writeString(folder.resolve("p.jsonl"), line + "\n" + line));

    assertThat(problems.get(0).market()).isSameAs(problems.get(1).market());
  }

  private static List<String> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private static List<String> read(byte[] bytes) throws IOException {
    List<String> found = new ArrayList<>();
    try (ProblemReader reader = ProblemReader.of(new ByteArrayInputStream(bytes))) {
      while (true) {
        try {
          Problem problem = reader.next();
          if (problem == null) {
            return found;
          }
          found.add(reader.line() + " " + problem.subscription().investorId());
        } catch (InvalidInputException e) {
          found.add(reader.line() + " bad");
        }
      }
    }
  }
}
