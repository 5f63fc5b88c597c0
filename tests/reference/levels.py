"""Trophic levels by dense linear algebra."""

import networkx as nx
import numpy as np


def levels(A, origin=np.min):
    laplacian = np.diag(A.sum(axis=0) + A.sum(axis=1)) - A - A.T
    h = np.linalg.lstsq(laplacian, A.sum(axis=0) - A.sum(axis=1), rcond=1e-13)[0]
    for component in nx.connected_components(nx.Graph(A + A.T)):
        members = list(component)
        h[members] -= origin(h[members])
    return h


def incoherence(A):
    h = levels(A)
    return (A * (h[None, :] - h[:, None] - 1) ** 2).sum() / A.sum()
