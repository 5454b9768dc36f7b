"""From terms to clauses over theory atoms."""
