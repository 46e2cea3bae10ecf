"""The mesh generators of the papers, built from shared rules."""
