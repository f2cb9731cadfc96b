"""The indecomposable summands of the module, from Steps. docs/decomposition.md gives the method."""
