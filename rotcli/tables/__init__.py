"""Many recipes side by side: the appendix-style table, the audit of printed figures, and the catalogue."""
