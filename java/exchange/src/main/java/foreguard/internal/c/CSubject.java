package foreguard.internal.c;

import java.io.IOException;
import java.util.List;
import java.util.Set;

/** What is exported: a table or a problem. It adds its own parts to those that both have. */
interface CSubject {
  /** Returns what both have. */
  CData data();

  /** Returns the conditions, such as HAS_TABLE, under which the source's lines are kept. */
  Set<String> features();

  /** Returns its part of the header. */
  String declarations(CNames names);

  /** Writes data.h. */
  void write(Appendable out) throws IOException;

  /** Returns the gaps that h measures outside its formula. */
  default List<CGap> gaps() {
    return List.of();
  }

  /** Returns the most obstacles, by default. */
  int obstacles();

  /** Returns the knots of its backup policy's plans, given by how much a period can add to them. */
  int knots(double spare);

  /** Returns the bytes that it adds, with the default limits. */
  Bytes bytes();
}
