"""The integer kind: the shortest way through the nodes of a grid."""
