package org.haloreg.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Others' data and published results, which lie beside the project and are not part of it. */
public final class Shared {
  private static final Path REFERENCE =
      Path.of("..", "shared", "reference").toAbsolutePath().normalize();

  private Shared() {}

  /** A file under {@code ../shared/reference}; the calling test is skipped without that folder. */
  public static Path path(String name) {
    assumeTrue(Files.isDirectory(REFERENCE), "../shared is not there");
    return REFERENCE.resolve(name);
  }

  public static JsonNode json(String name) {
    try {
      return new ObjectMapper().readTree(path(name).toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
