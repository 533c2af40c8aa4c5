package foreguard.internal.expr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import foreguard.runtime.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTextTest {
  private static final Map<String, Double> POINT = Map.of("x", 3.0, "ψ", -4.0, "e1", 0.5);

  private static Scope scope() {
    Scope scope = new Scope();
    POINT.keySet().forEach(name -> scope.define(name, Node.variable(name)));
    return scope;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x^2                        | -9
          2^x^2                       | 512
          2^-x*4                      | 0.5
          x - 2 - 1                   | 0
          12/x/2                      | 2
          1 + x*-ψ                    | 13
          x**2 − x² + x³              | 27
          2×x·x÷9                     | 2
          180*deg/π + 90°/pi          | 1.5
          1e-3 + .5 + 2. + 1E1 + 010  | 22.501
          0x10 + 0XfF + 0o17 + 0b1_01 | 291
          1_000 + 0.000_5e3 + 0x1e-3  | 1027.5
          hypot(x, ψ, 12)             | 13
          min(x,0) + MAX(x, ψ, 1)     | 3
          atan2(x, 0)/pi              | 0.5
          sigmoid(log(x))             | 0.75
          tanh(log(x))                | 0.8
          sqrt(abs(ψ))*exp(0)         | 2
          sin(acos(x/5))              | 0.8
          cos(asin(x/5))*tan(atan(x)) | 2.4
          """)
  void readsAsMathematicsDoes(String text, double expected) {
    assertThat(Nodes.evaluate(Parser.expression(text, scope()), POINT))
        .isCloseTo(expected, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          2x              | write a product with *
          2(x + 1)        | write a product with *
          x(x + 1)        | x is not a function
          1,5*x           | decimal point
          sin(1,5)        | decimal point
          max(x, 1,5)     | decimal point
          x +             | ends early
          (x + 1          | never closed
          x + 1)          | no ( before it
          sqr(x)          | did you mean 'sqrt'
          sin x           | write sin(...)
          X               | did you mean 'x'
          atan2(x)        | give it 2
          min(x)          | give it 2 or more
          x % 2           | not an operator
          x >= 2          | write a - b
          x <= 2          | write b - a
          x + sqrt(0 - 1) | sqrt(-1) is not a finite number
          x/(1 - 1)       | a divisor is 0
          1 000           | thousands separator
          x + 12'500      | thousands separator
          e1 100          | write a product with *
          1e999           | overflows
          """)
  void aFaultComesWithItsFix(String text, String advice) {
    assertThatThrownBy(() -> Parser.expression(text, scope()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void relationsChainInEitherDirection() {
    assertThat(Parser.relations("1 <= x ≤ 7 ≥ ψ", scope()))
        .extracting(relation -> Nodes.evaluate(relation.slack(), POINT))
        .containsExactly(2.0, 4.0, 11.0);
    assertThatThrownBy(() -> Parser.relations("x > 1", scope()))
        .hasMessageContaining("use >= or <=");
    assertThatThrownBy(() -> Parser.relations("x - 1", scope()))
        .hasMessageContaining("nothing is compared");
  }

  @Test
  void substitutionIsSimultaneousAndKeepsSharing() {
    Node x = Node.variable("x");
    Node y = Node.variable("y");
    Node original = x.minus(y);
    Node swapped = y.minus(x);
    for (int i = 0; i < 30_000; i++) {
      original = original.times(original);
      swapped = swapped.times(swapped);
    }

    assertThat(Nodes.substitute(original, Map.of(x, y, y, x)))
        .isEqualTo(swapped)
        .hasSameHashCodeAs(swapped)
        .isNotEqualTo(original);
  }

  @Property(seed = "1", tries = 300)
  void printedGraphsParseToEqualOnes(@ForAll long seed) {
    Node expr = randomGraph(new Random(seed));
    Printer.Printed printed = Printer.print(List.of(expr), Set.of("e1"));
    Scope scope = scope();
    printed
        .definitions()
        .forEach((name, text) -> scope.define(name, Parser.expression(text, scope)));

    assertThat(Parser.expression(printed.roots().get(0), scope)).isEqualTo(expr);
  }

  @Property(seed = "2", tries = 1000)
  void printedNumbersReadBackExactly(@ForAll long seed) {
    Random random = new Random(seed);
    double value = Math.scalb(random.nextGaussian(), random.nextInt(2070) - 1060);

    assertThat(Parser.number(Printer.number(value), new Scope())).isEqualTo(value + 0.0);
  }

  @Test
  void randomTokensGiveAnExpressionOrAClearError() {
    List<String> tokens =
        List.of(
            "x", "x", "ψ", "1", "2.5", "1e308", "0", "+", "-", "*", "/", "^", "**", "(", ")", ",",
            " ", "min(", "sqrt(", "e", ".", "²", "°", ">=", "\ud83d", "\0", "%s", "pi");
    Random random = new Random(3);
    int accepted = 0;
    for (int i = 0; i < 30_000; i++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(9), 0, tokens.size()).forEach(t -> text.append(tokens.get(t)));
      Node expr;
      try {
        expr = Parser.expression(text.toString(), scope());
      } catch (InvalidInputException e) {
        assertThat(e.getMessage()).as("%s", text).contains("; ");
        continue;
      }
      assertThat(Printer.describe(expr)).doesNotContain("NaN", "Infinity");
      accepted++;
    }
    assertThat(accepted).isGreaterThan(1000);
  }

  /** Each operation takes a variable somewhere, since the parser refuses NaN among constants. */
  private static Node randomGraph(Random random) {
    List<Node> pool = new ArrayList<>(List.of(Node.variable("x"), Node.variable("e1")));
    List<Operator> operators = List.of(Operator.values()).subList(4, Operator.values().length);
    for (int i = random.nextInt(60); i >= 0; i--) {
      Operator operator =
          operators.get(random.nextInt(random.nextBoolean() ? 6 : operators.size()));
      List<Node> operands = new ArrayList<>();
      int count = operator.arity() + (operator.isVariadic() ? random.nextInt(3) : 0);
      while (operands.size() < count) {
        operands.add(pool.get(pool.size() - 1 - random.nextInt(Math.min(4, pool.size()))));
      }
      if (count > 1 && random.nextBoolean()) {
        operands.set(random.nextInt(count), Node.constant(random.nextGaussian()));
      }
      pool.add(Node.apply(operator, operands));
    }
    return pool.get(pool.size() - 1);
  }
}
