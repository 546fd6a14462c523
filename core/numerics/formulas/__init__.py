"""The language of typed formulas and arithmetic: its words, its grammar, and its evaluation."""
