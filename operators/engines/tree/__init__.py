"""Tree search: nodes that fix both ends of a sequence, a beam over them, and branch and bound."""
