package org.haloreg.internal.pass;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Serializable;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BytesTest {
  private record Mixed(int[] odd, double[][] columns, List<long[]> ids, String text)
      implements Serializable {}

  @Test
  void arraysOfAnyLengthComeBackAndSharedOnesStayShared() {
    Random random = new Random(1);
    double[] shared = random.doubles(1_000).toArray();
    Mixed sent =
        new Mixed(
            random.ints(301).toArray(),
            new double[][] {shared, {}, {-0.0, 1}, shared},
            List.of(random.longs(256).toArray(), new long[3]),
            "é");
    Mixed received = (Mixed) Bytes.value(Bytes.of(sent));
    assertThat(received).usingRecursiveComparison().isEqualTo(sent);
    assertThat(received.columns()[3]).isSameAs(received.columns()[0]);
    assertThat(Bytes.value(Bytes.of(shared))).isEqualTo(shared);
  }
}
