package foreguard.internal.robot.dynamics;

import static foreguard.internal.robot.dynamics.Terms.add;
import static foreguard.internal.robot.dynamics.Terms.mul;
import static foreguard.internal.robot.dynamics.Terms.sub;

import foreguard.internal.expr.Node;
import foreguard.internal.robot.mechanism.Link;
import foreguard.internal.robot.solid.Transform;
import foreguard.internal.robot.solid.Vec;

/**
 * A rigid body's inertia about the origin of a frame.
 *
 * @param moment the mass times its centre
 * @param diagonal the tensor's entries xx, yy and zz
 * @param products its entries yz, zx and xy
 */
record Inertia(Node mass, Triple moment, Triple diagonal, Triple products) {
  static final Inertia ZERO = point(Terms.ZERO);

  static Inertia point(Node mass) {
    return new Inertia(mass, Triple.ZERO, Triple.ZERO, Triple.ZERO);
  }

  /** Returns a link's inertia in its body's frame. */
  static Inertia of(Link link) {
    Transform frame = link.placement().times(link.mass().frame());
    Transform tensor = frame.times(link.mass().tensor()).times(frame.inverse());
    var diagonal = new Vec(tensor.x().x(), tensor.y().y(), tensor.z().z());
    var products = new Vec(tensor.y().z(), tensor.z().x(), tensor.x().y());
    double noise = 1e-15 * diagonal.length();
    return new Inertia(
            Node.constant(link.mass().kilograms()),
            Triple.ZERO,
            Triple.of(i -> Node.constant(diagonal.get(i))),
            Triple.of(i -> Node.constant(Math.abs(products.get(i)) < noise ? 0 : products.get(i))))
        .shifted(Triple.of(frame.origin()));
  }

  Inertia plus(Inertia other) {
    return new Inertia(
        add(mass, other.mass),
        moment.plus(other.moment),
        diagonal.plus(other.diagonal),
        products.plus(other.products));
  }

  /** Returns the tensor times a vector. */
  Triple times(Triple v) {
    return Triple.of(
        i ->
            add(
                mul(diagonal.get(i), v.get(i)),
                add(
                    mul(products.get(i + 2), v.get(i + 1)),
                    mul(products.get(i + 1), v.get(i + 2)))));
  }

  /** Moves the body by p. With k = moment + mass p / 2, the tensor gains 2 p·k - p kᵀ - k pᵀ. */
  Inertia shifted(Triple p) {
    Triple k = moment.plus(p.times(mul(0.5, mass)));
    Triple twice = Triple.of(i -> mul(mul(2, p.get(i)), k.get(i)));
    return new Inertia(
        mass,
        moment.plus(p.times(mass)),
        diagonal.plus(Triple.of(i -> add(twice.get(i + 1), twice.get(i + 2)))),
        Triple.of(
            i ->
                sub(
                    products.get(i),
                    add(mul(p.get(i + 1), k.get(i + 2)), mul(p.get(i + 2), k.get(i + 1))))));
  }

  /** Turns the body, so that its tensor I becomes R I Rᵀ. */
  Inertia turned(Turn turn) {
    int axis = turn.axis();
    Node sinSquared = mul(turn.sin(), turn.sin());
    Node sinCos = mul(turn.sin(), turn.cos());
    Node difference = sub(diagonal.get(axis + 1), diagonal.get(axis + 2));
    Node product = products.get(axis);
    Node moved = add(mul(sinSquared, difference), mul(mul(2, sinCos), product));
    Node turnedProduct =
        add(mul(sinCos, difference), mul(sub(Terms.ONE, mul(2, sinSquared)), product));
    return new Inertia(
        mass,
        turn.apply(moment),
        diagonal
            .with(axis + 1, sub(diagonal.get(axis + 1), moved))
            .with(axis + 2, add(diagonal.get(axis + 2), moved)),
        turn.inverse().apply(products).with(axis, turnedProduct));
  }
}
