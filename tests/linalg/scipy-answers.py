"""Writes scipy-answers.json beside this file."""
import json
from pathlib import Path

import numpy as np
from scipy import linalg

random = np.random.default_rng(1)
A = random.normal(size=(5, 5)).round(2)
B = random.normal(size=(5, 2)).round(2)
answers = {
    "A": A,
    "B": B,
    "expm": linalg.expm(3 * A),
    "lyapunov": linalg.solve_continuous_lyapunov(A, -B @ B.T),
    "riccati": linalg.solve_continuous_are(A, B, np.eye(5), np.eye(2)),
}
text = json.dumps({name: value.tolist() for name, value in answers.items()})
Path(__file__).with_name("scipy-answers.json").write_text(text)
