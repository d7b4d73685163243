package org.haloreg.cli.stata;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.haloreg.InputException;
import org.haloreg.internal.linalg.Matrices;
import org.haloreg.internal.result.Inference;
import org.haloreg.internal.result.Summary;
import org.junit.jupiter.api.Test;

/** Whatever is typed, each reader gives a result or an InputException. No Spark job runs. */
class MutationTest {
  private static final List<String> PIECES =
      Stream.concat(
              "()[]\",=#.*-/\\$`'{}:;~?!&|^<>+ \n\té_019".chars().mapToObj(Character::toString),
              Stream.of(
                  " if ",
                  " in ",
                  "##",
                  "i.",
                  "c.",
                  "L.",
                  "ib",
                  "///",
                  "/*",
                  "*/",
                  "99999999999",
                  "1e999",
                  "()",
                  "x",
                  "_n",
                  "_b["))
          .toList();

  private static String mutated(String text, Random random) {
    StringBuilder edited = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int from = random.nextInt(edited.length() + 1);
      int to = Math.min(edited.length(), from + random.nextInt(6));
      switch (random.nextInt(4)) {
        case 0 -> edited.delete(from, to);
        case 1 ->
            edited.insert(
                from, edited.substring(from, to).repeat(random.nextInt(10) == 0 ? 300 : 1));
        default -> edited.insert(from, PIECES.get(random.nextInt(PIECES.size())));
      }
    }
    return edited.toString();
  }

  private static void check(int rounds, Consumer<String> reader, String... valid) {
    Stream.of(valid).forEach(reader);
    Random random = new Random(2023);
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      String text = mutated(valid[round % valid.length], random);
      try {
        reader.accept(text);
      } catch (InputException wrong) {
        assertThat(wrong.getMessage()).as(text).isNotBlank();
        refused++;
      } catch (Exception | StackOverflowError crash) {
        throw new AssertionError("Crashed on: " + text, crash);
      }
    }
    assertThat(refused).isBetween(rounds / 20, rounds - rounds / 100);
  }

  @Test
  void scriptsCommandsAndOptions() {
    check(
        20_000,
        text -> {
          Macros macros = new Macros();
          Script.lines(text).stream()
              .flatMap(line -> macros.expand(line).stream())
              .map(line -> Statement.parse(line).options("Robust", "CLuster()", "DISTcutoff()"))
              .forEach(options -> options.integer("distcutoff"));
        },
        "qui: acreg y x* (w = z) [pw=n] if s == \"a, b\" in 1/9, r dist(100) /// more\n cl(a b)",
        "global c \"x z\"\nlocal n = 5\n#delimit ;\nreg y $c /* note */ in `n'/l,\n r;\n#delimit cr",
        ". reg y x\n> , cl(id) // log");
  }

  @Test
  void listsOfNumbers() {
    check(5_000, Numlist::integers, "1 3/5, 10(5)30", "-2/2");
  }

  @Test
  void listsOfVariables() {
    Memory memory = new Memory(Towns.table());
    check(
        5_000,
        text -> Varlist.parse(text, memory),
        "y x link* km1-km3 gap~y",
        "ib(last).group##c.(x count) i(1/2).year#id 2.gr");
  }

  @Test
  void expressionsBecomeValidSql() {
    Dataset<Row> table = Towns.table().select("x", "gappy", "name", "year");
    check(
        1_500,
        text -> table.where(Expression.condition(text, new Memory(table))),
        "gappy < . & !inlist(name, \"a\", \"b\") | -x^2 / (1 + year) >= .5",
        "real(substr(trim(name), -2, 1)) > strlen(name)",
        "cond(mi(x), round(ln(x), .1), max(1e3, td(1jan2001))) ~= mod(year, 2)");
  }

  @Test
  void hypotheses() {
    Summary summary =
        Summary.of(
            "regress",
            "y",
            36,
            List.of("x", "2.group", "Wx:x", "_cons"),
            new double[] {1, 2, 3, 4},
            Matrices.identity(4),
            Inference.normal(95));
    Estimation model =
        new LinearEstimation(
            summary, LinearEstimation.Kind.OTHER, "y", List.of(), List.of(), null, null);
    Memory memory = new Memory(Towns.table());
    check(
        5_000,
        text -> {
          summary.sections().clear();
          new Hypotheses(model, memory).run(Statement.parse(text));
        },
        "test [y]x = 2*2.group = _b[Wx:x], accumulate",
        "testnl (_b[x]/_cons = 1) (ln(x) = 0)",
        "testparm i.group x, equal",
        "nlcom (ratio: _b[x]/_b[2.gr]), level(90)",
        "test [y]: x");
  }
}
