package org.haloreg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.haloreg.testing.TestSpark;

/** What a user sees of one call of the command line, run in the tests' Spark application. */
public record Run(int status, String out, String err) {
  /** A line as a shell would read it. */
  public static Run line(String line) {
    return of(Words.of(line).toArray(String[]::new));
  }

  public static Run of(String... words) {
    TestSpark.get();
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        new Cli(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8))
            .run(List.of(words));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  public Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (JsonProcessingException e) {
      throw new AssertionError("Not JSON: " + out, e);
    }
  }
}
