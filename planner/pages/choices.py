"""The charging policies and the methods, in the words of the screens."""

from __future__ import annotations

from solver._limits import POLICIES, fixed_percent

_POLICY_LABELS = {
    "partial": "Partial: what the plan needs",
    "full": "Full: always fill the battery",
    "minimal": "Minimal: just enough to go on",
    "conservative": "Conservative: also while idle",
}
_PORTIONS = ("fixed:30", "fixed:40", "fixed:50")
METHOD_LABELS = {
    "default": "Voltplan's own (recommended)",
    "alns": "ALNS (Keskin and Çatay)",
    "multistart-alns": "Multistart ALNS (Koç et al.)",
    "da": "Deterministic annealing (Su et al.)",
    "evo-vns1": "Evolutionary VNS 1 (Masmoudi et al.)",
    "evo-vns2": "Evolutionary VNS 2 (Masmoudi et al.)",
    "evo-vns3": "Evolutionary VNS 3 (Masmoudi et al.)",
    "vns-ts": "VNS with tabu search (Gilbert)",
}


def policy_labels(own: str) -> dict[str, str]:
    """Each policy that the solver knows, with the usual fixed portions and the scenario's own."""
    return {policy: _label(policy) for policy in (*POLICIES, *_PORTIONS, own)}


def portion_labels() -> dict[str, str]:
    """The usual fixed portions alone."""
    return {policy: _label(policy) for policy in _PORTIONS}


def _label(policy: str) -> str:
    return _POLICY_LABELS.get(policy) or f"Fixed: {fixed_percent(policy):g}% of the battery, or full"
