"""Every formal statement, by the id of its claim."""

from . import cycle_statements as cycle
from . import level_statements as levels
from . import line_statements as line
from . import tight_statements as tight
from . import tree_statements as tree

STATEMENTS = {
    "thm-3.1": line.THM_3_1,
    "claim-3.1": line.CLAIM_3_1,
    "claim-3.2": line.CLAIM_3_2,
    "thm-3.2": line.THM_3_2,
    "claim-3.3": line.CLAIM_3_3,
    "claim-3.4": line.CLAIM_3_4,
    "rem-3.1": line.REM_3_1,
    "thm-3.3": line.THM_3_3,
    "thm-4.2": cycle.THM_4_2,
    "claim-4.3": cycle.CLAIM_4_3,
    "claim-4.4": cycle.CLAIM_4_4,
    "claim-4.5": cycle.CLAIM_4_5,
    "claim-4.6": cycle.CLAIM_4_6,
    "thm-4.1-repaired": cycle.THM_4_1_REPAIRED,
    "thm-4.1-as-on-line": levels.THM_4_1_AS_ON_LINE,
    "thm-5.1-repaired": tree.THM_5_1_REPAIRED,
    "thm-3.1-improved": line.THM_3_1_IMPROVED,
    "thm-3.2-improved": line.THM_3_2_IMPROVED,
    "thm-3.2-levels": levels.THM_3_2_LEVELS,
    "thm-4.2-improved": cycle.THM_4_2_IMPROVED,
    "thm-4.2-certified": cycle.THM_4_2_CERTIFIED,
    "thm-4.2-exact": cycle.THM_4_2_EXACT,
    "claim-4.4-certified": cycle.CLAIM_4_4_CERTIFIED,
    "claim-4.4-exact": cycle.CLAIM_4_4_EXACT,
    "thm-5.1-improved": tree.THM_5_1_IMPROVED,
    "thm-3.1-tight": tight.THM_3_1_TIGHT,
    "thm-3.2-tight": tight.THM_3_2_TIGHT,
}
# The paper's ratios that the audit refutes. They guarantee nothing.
FALSE_STATEMENTS = {"thm-4.1": cycle.THM_4_1, "rem-4.1": cycle.REM_4_1, "thm-5.1": tree.THM_5_1}
