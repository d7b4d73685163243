package org.haloreg.internal.pass;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.apache.spark.TaskContext;
import org.haloreg.InputException;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;

class PiecesTest {
  @Test
  void messagesArriveInTheOrderOfTheirSendersAndEachTargetHasItsOwnTask() {
    List<String> received =
        Pieces.generate(TestSpark.get(), 4, index -> "s" + index)
            .<String, String>exchange(
                3,
                (index, name) -> List.of(new Part<>(index % 3, name), new Part<>(0, name + "'")),
                (index, inbox) -> TaskContext.getPartitionId() + ":" + inbox)
            .collect();
    assertThat(received).containsExactly("0:[s0, s0', s1', s2', s3, s3']", "1:[s1]", "2:[s2]");
  }

  @Test
  void aTreeReducesManyPieces() {
    assertThat(Pieces.generate(TestSpark.get(), 40, index -> index).reduce(Long::sum))
        .isEqualTo(39 * 40 / 2);
  }

  @Test
  void aTaskCanRefuseItsInput() {
    Pieces<String> failing =
        Pieces.generate(
            TestSpark.get(),
            1,
            index -> {
              throw Failures.inTask("Row 3 is odd.");
            });
    assertThatThrownBy(failing::collect)
        .isInstanceOf(InputException.class)
        .hasMessage("Row 3 is odd.");
  }
}
