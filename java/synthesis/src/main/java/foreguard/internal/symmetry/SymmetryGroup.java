package foreguard.internal.symmetry;

import foreguard.internal.expr.Node;
import foreguard.internal.problem.ModelDefinition;
import foreguard.internal.symbolic.Tapes;
import foreguard.runtime.internal.tape.TapeFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A finite group of maps, found by multiplying out its generators. Two products are one element if
 * they take some generic states to the same places, modulo periods.
 */
final class SymmetryGroup {
  static final int MAX_ORDER = 1024;

  private static final int GENERIC_STATES = 3;

  /** In steps of an axis. */
  private static final double SAME_PLACE = 1e-6;

  private record Generator(PointMap map, TapeFunction states) {}

  /** A product, with its factors in the order in which they act, and where they take the states. */
  private record Word(List<Generator> factors, List<double[]> places) {
    Word then(Generator last) {
      return new Word(
          Stream.concat(factors.stream(), Stream.of(last)).toList(),
          places.stream().map(last.states()::apply).toList());
    }

    double[] apply(double[] state) {
      double[] image = state;
      for (Generator factor : factors) {
        image = factor.states().apply(image);
      }
      return image;
    }
  }

  private final ModelDefinition model;
  private final Lattice lattice;
  private final Word identity;
  private final List<Generator> generators = new ArrayList<>();
  private List<Word> elements;

  /** Creates the group that holds only the identity. */
  SymmetryGroup(ModelDefinition model, Lattice lattice) {
    this.model = model;
    this.lattice = lattice;
    identity = new Word(List.of(), PointMap.samples(model, GENERIC_STATES));
    elements = List.of(identity);
  }

  /** Adds a generator, unless the result would be no group of at most {@link #MAX_ORDER} maps. */
  boolean extend(PointMap map) {
    var generator = new Generator(map, Tapes.function(model.states(), map.states()));
    if (!returnsToIdentity(generator)) {
      return false;
    }
    Optional<List<Word>> closed =
        closure(Stream.concat(generators.stream(), Stream.of(generator)).toList());
    if (closed.isPresent()) {
      generators.add(generator);
      elements = closed.get();
    }
    return closed.isPresent();
  }

  private boolean returnsToIdentity(Generator generator) {
    List<double[]> places = identity.places();
    for (int power = 1; power <= MAX_ORDER; power++) {
      places = places.stream().map(generator.states()::apply).toList();
      if (samePlaces(places, identity.places())) {
        return true;
      }
    }
    return false;
  }

  private Optional<List<Word>> closure(List<Generator> factors) {
    List<Word> found = new ArrayList<>(List.of(identity));
    for (int next = 0; next < found.size(); next++) {
      for (Generator factor : factors) {
        Word product = found.get(next).then(factor);
        if (found.stream().noneMatch(known -> samePlaces(known.places(), product.places()))) {
          found.add(product);
        }
      }
      if (found.size() > MAX_ORDER) {
        return Optional.empty();
      }
    }
    return Optional.of(found);
  }

  private boolean samePlaces(List<double[]> a, List<double[]> b) {
    for (int n = 0; n < a.size(); n++) {
      for (int axis = 0; axis < lattice.dimension(); axis++) {
        if (!(Math.abs(lattice.steps(axis, a.get(n)[axis], b.get(n)[axis])) <= SAME_PLACE)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns the orbits of the subgroup that takes nodes to nodes. */
  Orbits orbits() {
    List<Orbits.Element> usable = new ArrayList<>();
    for (Word word : elements.subList(1, elements.size())) {
      NodeMap.fit(lattice, word::apply)
          .map(
              nodes ->
                  new Orbits.Element(
                      nodes, new InputMap(Tapes.compile(model.inputs(), inputs(word)))))
          .ifPresent(usable::add);
    }
    return new Orbits(lattice, usable);
  }

  private List<Node> inputs(Word word) {
    List<Node> inputs = model.inputs();
    for (Generator factor : word.factors()) {
      inputs = factor.map().inputsAfter(inputs);
    }
    return inputs;
  }
}
