"""What users call the algorithms and heuristics. Kernels know each by its place in the list."""

ALGORITHMS = ("brute-force", "backtrack", "dpll", "cdcl-decision", "cdcl", "walksat")
BRUTE_FORCE, BACKTRACK, DPLL, CDCL_DECISION, CDCL, WALKSAT = range(len(ALGORITHMS))

HEURISTICS = ("jw", "jw-dynamic", "dlis", "vsids", "evsids", "vmtf", "berkmin", "cmtf")
JW, JW_DYNAMIC, DLIS, VSIDS, EVSIDS, VMTF, BERKMIN, CMTF, IN_ORDER = range(len(HEURISTICS) + 1)

DEFAULT_HEURISTICS = {DPLL: JW_DYNAMIC, CDCL_DECISION: EVSIDS, CDCL: EVSIDS}
