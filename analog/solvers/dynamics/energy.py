"""Strain energy from the members one by one. It checks a response, since it owes nothing to the assembled equations."""

import numpy as np

from analog.numerics.arrays import Array
from analog.solvers.dynamics.model import Model


def elastic_work(model: Model, moved: Array) -> Array:
    """Twice the strain energy of each column of movements at the inertia's places."""
    problem = model.stiffness_model.problem
    at_joints, inner = np.split(moved, [problem.structure.masses.size])
    joints = at_joints.reshape(-1, 6, moved.shape[1])
    strains = problem.strain(joints)
    in_members = np.einsum("mic,mic->c", strains, problem.elements.stiffness @ strains)
    in_springs = np.einsum("nic,nic->c", joints, problem.structure.restraints.springs @ joints)
    return in_members + in_springs + np.einsum("ic,ic->c", inner, inner)
