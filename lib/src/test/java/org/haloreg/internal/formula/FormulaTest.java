package org.haloreg.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import org.haloreg.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected terms and values are those of R's formula language. */
class FormulaTest {
  private static List<String> labels(List<Term> terms) {
    return terms.stream().map(Term::label).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "y ~ a*b + c, a b c a:b, true",
    "y ~ (a + b):c - 1, a:c b:c, false",
    "y ~ 0 + a*b*c - a:b:c, a b c a:b a:c b:c, false",
    "y ~ a:b + b:a + a + a, a a:b, true",
    "y ~ a^2 + log(b.c), I(a^2) log(b.c), true"
  })
  void expandsTerms(String text, String terms, boolean intercept) {
    Formula formula = Formula.parse(text);
    assertThat(labels(formula.exogenous())).containsExactly(terms.split(" "));
    assertThat(formula.intercept()).isEqualTo(intercept);
  }

  @Test
  void readsEffectsAndInstrumentsWithEitherLeftOut() {
    Formula full = Formula.parse("`GDP (€)` ~ x | a + b^c | p + q ~ z1 + z2");
    assertThat(full.outcome().label()).isEqualTo("GDP (€)");
    assertThat(full.effectNames()).containsExactly("a", "b^c");
    assertThat(labels(full.endogenous())).containsExactly("p", "q");
    assertThat(labels(full.instruments())).containsExactly("z1", "z2");
    assertThat(Formula.parse("y ~ 1 | p ~ z").effects()).isEmpty();
    assertThat(Formula.parse("y ~ x | 0 | p ~ z").effects()).isEmpty();
  }

  @Test
  void anErrorPointsAtItsPlace() {
    assertThatThrownBy(() -> Formula.parse("y ~ a + ) b"))
        .isInstanceOf(InputException.class)
        .hasMessageMatching("(?s).*\n( *)y ~ a \\+ \\) b\n\\1 {8}\\^.*");
  }

  @Test
  void absurdDepthAndBreadthAreRefused() {
    for (String terms :
        List.of(
            "(".repeat(50_000) + "x" + ")".repeat(50_000),
            "I(" + "-".repeat(50_000) + "x)",
            "I(x" + "+x".repeat(50_000) + ")",
            "I(x" + "^x".repeat(50_000) + ")",
            "a*b*c*d*e*f*g*h*j*k*l*m*n*o*p*q*r*s*t*u*v*w")) {
      assertThatThrownBy(() -> Formula.parse("y ~ " + terms)).isInstanceOf(InputException.class);
    }
  }

  @Test
  void mutatedFormulasGiveAResultOrOurOwnError() {
    String seed = "log(y) ~ i(f, x, ref = 'a') + `b c`*I(-x^2 / 1e3 > 2) - 1 | u + s^t | p ~ z:w";
    String alphabet = "~|+-*:^()[]`'\",=<>!&%.e019xiI \\\u0000é";
    Random random = new Random(7);
    int parsed = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      StringBuilder text = new StringBuilder(seed);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length());
        String put =
            random.nextBoolean() ? "" : "" + alphabet.charAt(random.nextInt(alphabet.length()));
        text.replace(at, at + random.nextInt(4), put);
      }
      try {
        assertThat(Formula.parse(text.toString()).outcome().label()).isNotNull();
        parsed++;
      } catch (InputException refused) {
        assertThat(refused.getMessage()).isNotBlank();
      }
    }
    assertThat(parsed).isBetween(500, 19_500);
  }
}
