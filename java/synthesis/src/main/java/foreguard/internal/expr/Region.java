package foreguard.internal.expr;

/** What may stand on one side of a gap. {@code Gap.between} knows every kind. */
public interface Region {}
