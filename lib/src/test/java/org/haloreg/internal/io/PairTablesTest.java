package org.haloreg.internal.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.haloreg.internal.io.Reading.options;
import static org.haloreg.internal.io.Reading.rows;
import static org.haloreg.internal.io.Reading.write;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.io.PairTables.Pairs;
import org.haloreg.internal.io.PairTables.Role;
import org.haloreg.testing.Shared;
import org.haloreg.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PairTablesTest {
  @TempDir Path folder;

  /** In the files a slash ends a line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      textBlock =
          """
      NETWORK   : from,to/01,2/3.0,1e+05/4,                      : 01|2|1.0 3|100000|1.0
      NETWORK   : 1,2/2,3                                        : 1|2|1.0 2|3|1.0
      NETWORK   : AL GA/GA FL                                    : AL|GA|1.0 GA|FL|1.0
      NETWORK   : 1,2,1990/2,3,1990/1,3,2000                     : 1|2|1.0|1990 2|3|1.0|1990 1|3|1.0|2000
      NETWORK   : Target,Source,weight,year/1,2,1,2001q1/2,3,0,2001q1 : 2|1|1.0|2001q1
      NETWORK   : from,to,from_fips,to_fips/1,2,54029,54009      : 1|2|1.0
      NETWORK   : ,u,v/0,5,6/1,6,7/2,7,8                         : 5|6|1.0 6|7|1.0 7|8|1.0
      DISTANCES : i;j;km/1;2;0,5/1;3;0/2;3;NA                    : 1|2|0.5 1|3|0.0
      DISTANCES : 1,2,7.5,2001                                   : 1|2|7.5|2001
      DISTANCES : 0,3/NA,0                                       : 1|1|0.0 1|2|3.0 2|2|0.0
      PATTERN   : 1,2,0.5/2,1,0.5/1,3,1                          : 1|2|0.5 2|1|0.5 1|3|1.0
      WEIGHTS   : 0,1,0/0,0,2/0,0,0                              : 1|2|1.0 2|3|2.0
      WEIGHTS   : id,c,b,a/a,0,1,0/b,2,0,0/c,0,0,0               : a|b|1.0 b|c|2.0
      WEIGHTS   : ,X07,X5,X9/07,0,1,0/5,0,0,2/9,0,0,0            : 07|5|1.0 5|9|2.0
      WEIGHTS   : id,v1,v2,v3/v2,1,0,0/v1,0,0,2/v3,0,0,0         : v2|v1|1.0 v1|v3|2.0
      WEIGHTS   : id,m1,m2,m3/2,0,1,0/1,0,0,2/3,0,0,0            : 2|1|1.0 1|3|2.0
      WEIGHTS   : 7,5,9/0,1,0/0,0,2/0,0,0                        : 7|5|1.0 5|9|2.0
      WEIGHTS   : 7,0,1,0/5,0,0,2/9,0,0,0                        : 7|5|1.0 5|9|2.0
      """)
  void readsListsAndMatrices(Role role, String text, String expected) {
    assertThat(String.join(" ", rows(pairs(text, role).table()))).isEqualTo(expected);
  }

  @Test
  void saysHowPairsWereGiven() {
    assertThat(pairs("V1,V2,V3/0,1,0/1,0,1/0,1,0", Role.NETWORK))
        .extracting(Pairs::isMatrix, Pairs::hasIds, Pairs::size)
        .containsExactly(true, false, 3);
    assertThat(pairs(",V1,V2/1,0,1/2,1,0", Role.NETWORK).hasIds()).isFalse();
    assertThat(pairs("a,b,c/0,1,0/1,0,1/0,1,0", Role.NETWORK).ids()).containsExactly("a", "b", "c");
    assertThat(pairs("from_row,to_row,weight/1,2,1", Role.PATTERN))
        .extracting(Pairs::isMatrix, Pairs::byRow, Pairs::hasPeriods)
        .containsExactly(false, true, false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      textBlock =
          """
      NETWORK   : 1,2,1/2,3,1/3,4,1/4,5,1/5,6,1                            : add a header
      NETWORK   : from,to,strength/1,2,3                                   : 'strength'
      NETWORK   : from,to/1,2/NA,3                                         : no value in column 'from'
      DISTANCES : from,to/1,2                                              : from, to and distance
      PATTERN   : from,to,weight/1,2,0.5/1,3,                              : no value
      WEIGHTS   : from,to,weight/1,2,0.5/1,3,O.5                           : 'O.5' in column
      WEIGHTS   : 0,1,0,0,0/1,0,1,0,0/0,1,0,1,0/0,0,1,0,1                  : not a square matrix
      WEIGHTS   : 0,1,0,0,0/1,0,1,0,0/0,1,0,1/0,0,1,0,1/0,0,0,1,0          : has 4 cells
      WEIGHTS   : id,a,b,d/a,0,1,0/b,1,0,1/c,0,1,0                         : but no row with that id
      WEIGHTS   : id,a,b,c/a,0,1,0/b,1,0,/c,0,1,0                          : no value in row
      """)
  void refusesWhatIsUnclear(Role role, String text, String message) {
    assertThatThrownBy(() -> rows(pairs(text, role).table()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  /** Both files hold the contiguity of 46 states, with 188 links (pandas). */
  @Test
  void readsMatricesThatStataWrote() {
    Pairs named = shared("cigar_W_with_id.dta");
    assertThat(named.ids()).hasSize(46).startsWith("101", "102");
    assertThat(rows(named.table())).hasSize(188).contains("102|104|1.0");
    Pairs positional = shared("Wct_bin.dta");
    assertThat(positional.hasIds()).isFalse();
    assertThat(rows(positional.table())).hasSize(188).contains("2|4|1.0");
  }

  @Test
  void takesADataFrame() {
    Dataset<Row> links =
        TestSpark.get().sql("SELECT 1.0D AS src, 2 AS dst, DATE '2001-03-04' AS date");
    assertThat(rows(PairTables.of(links, Role.NETWORK).table()))
        .containsExactly("1|2|1.0|2001-03-04");
  }

  @Test
  void idsMeetWithoutZerosAndDecimals() {
    assertThat(Stream.of("01001", "1001.0", " 1001").map(Ids::canonical)).containsOnly("1001");
    assertThat(Stream.of("000", "01a", "1.10", "1e5").map(Ids::canonical))
        .containsExactly("0", "01a", "1.10", "1e5");
    assertThat(Ids.clash("01", "1", "links.csv")).contains("'01'", "'1'", "links.csv");
  }

  private static Pairs shared(String name) {
    return PairTables.read(
        TestSpark.get(),
        Shared.path("spatial-panel/weights-samples/" + name).toString(),
        options(),
        Role.WEIGHTS);
  }

  private Pairs pairs(String text, Role role) {
    Path file = write(folder.resolve("pairs.csv"), text.replace('/', '\n'));
    return PairTables.read(TestSpark.get(), file.toString(), options(), role);
  }
}
