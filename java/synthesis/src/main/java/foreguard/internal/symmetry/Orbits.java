package foreguard.internal.symmetry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The nodes of a lattice, sorted into sets that a group of symmetries takes into one another. The
 * least node of each set is its source: it is solved, and the others try its inputs.
 */
public final class Orbits {
  /** In place of an image that is outside the grid, or is the source or an earlier image. */
  public static final long NONE = NodeMap.OUTSIDE;

  /** A symmetry other than the identity: what it does to nodes, and to one step's inputs. */
  record Element(NodeMap nodes, InputMap inputs) {}

  private final Lattice lattice;
  private final Element[] elements;

  Orbits(Lattice lattice, List<Element> elements) {
    this.lattice = lattice;
    this.elements = elements.toArray(Element[]::new);
  }

  /** Returns the nodes that the orbits divide among them. */
  public Lattice lattice() {
    return lattice;
  }

  /** Returns the number of symmetries, not counting the identity. */
  public int mapCount() {
    return elements.length;
  }

  /**
   * Returns whether a node is the least of its orbit. If it is, {@code images} holds its image
   * under each map, or {@link #NONE}: together, each other node of the orbit once.
   */
  public boolean isSource(int[] indices, long node, long[] images) {
    boolean fixed = false;
    for (int map = 0; map < elements.length; map++) {
      long image = elements[map].nodes().apply(indices);
      if (image != NONE && image < node) {
        return false;
      }
      images[map] = image;
      fixed |= image == node;
    }
    // Two maps agree at a node only if some other map leaves it in place.
    if (fixed) {
      removeRepeats(node, images);
    }
    return true;
  }

  private void removeRepeats(long node, long[] images) {
    for (int map = 0; map < elements.length; map++) {
      if (images[map] == node) {
        images[map] = NONE;
      }
      for (int earlier = 0; earlier < map && images[map] != NONE; earlier++) {
        if (images[earlier] == images[map]) {
          images[map] = NONE;
        }
      }
    }
  }

  /** Replaces each step's inputs, in rows of any number of steps, by their image under a map. */
  public void mapInputs(int map, double[] inputs) {
    elements[map].inputs().apply(inputs);
  }

  @Override
  public String toString() {
    return Arrays.stream(elements)
        .map(element -> element.nodes().toString())
        .collect(Collectors.joining(";"));
  }
}
