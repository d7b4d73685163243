package org.haloreg.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.haloreg.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeriodsTest {
  /** The gaps are counted on a calendar. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1990                | 2001                |         |     | 11   | values of t
      2000-11             | 2001-03             |         |     | 4    | months
      2000m11             | 2001M3              |         |     | 4    | months
      Nov 2000            | March 2001          |         |     | 4    | months
      2000q4              | 2001-Q2             |         |     | 2    | quarters
      Q4 2000             | Q2 2001             |         |     | 2    | quarters
      2000h2              | 2002h1              |         |     | 3    | half-years
      2004w52             | 2005w1              |         |     | 1    | weeks
      2004-W52            | 2005-W01            |         |     | 2    | weeks
      2000-02-28          | 2000/3/1            |         |     | 2    | days
      28feb2000           | Mar 1, 2000         |         |     | 2    | days
      28.02.2000          | 01.03.2000          |         |     | 2    | days
      2/28/00             | 3/1/00              |         |     | 2    | days
      03/04/2001          | 04/04/2001          |         | dmy | 1    | days
      03/04/2001          | 04/04/2001          |         | mdy | 31   | days
      2001-03-04 00:00:00 | 2001-03-06 00:00:00 |         |     | 2    | days
      2001-03-04 00:00:00 | 2001-03-04T01:00:05 |         |     | 3605 | seconds
      2001-03-04T10:00Z   | 2001-03-04 12:00+01 | hour    |     | 1    | hours
      2000-12-31          | 2001-02-28          | month   |     | 2    | months
      1969-12-28          | 1969-12-29          | week    |     | 1    | weeks
      200012              | 200101              | months  |     | 1    | months
      2000m12             | 2001m4              | quarter |     | 2    | quarters
      """)
  void keepsOrderAndGaps(
      String early, String late, String timeUnit, String order, double gap, String unit) {
    Periods periods = Periods.parse("t", List.of(late, early), timeUnit, order);
    assertThat(periods.value(late) - periods.value(early)).isEqualTo(gap);
    assertThat(periods.unit()).isEqualTo(unit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      03/04/2001 | 04/04/2001 |       | --date-order dmy
      13/04/2001 | 04/13/2001 |       | is not a period
      2001       | 2OO2       |       | '2OO2' in the time column 't'
      2001q1     | 2001q5     |       | 2001q5
      2001-02-28 | 2001-02-30 |       | 2001-02-30
      2001q1     | 2001m3     |       | mixes kinds
      before     | after      |       | Write periods as
      2001q1     | 2001q2     | month | holds quarters
      1          | 2          | year  | Leave out --time-unit
      """)
  void asksRatherThanGuesses(String first, String second, String timeUnit, String message) {
    assertThatThrownBy(() -> Periods.parse("t", List.of(first, second), timeUnit, null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
