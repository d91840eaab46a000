//! MATLAB, NumPy and Julia.

use super::{RADAU, RK4, SDIRK2, assert_read};

#[test]
fn matlab() {
    assert_read(
        "a.m",
        &[
            (
                RADAU,
                "A = [5/12 -1/12; 1 - 1/4 +1/4]; b = [1-1/4 (1 -3/4)];",
            ),
            (
                RADAU,
                "A = [5/12, -1/12,\n 3 / 4, 1/4], b = [3/4;1/4] % weights",
            ),
            (
                RADAU,
                "%{\nA = [1];\n%}\nrk.A = [5 9; -1 3]'./12;\nrk.b = 1/4*[3 1];\nrk.c = sum(rk.A, 2);",
            ),
            (
                RADAU,
                "b = [3/4 1/4];\nA = [[5/12 -1/12]; b];\nb = b(:); c = A*ones(2,1);\ndisp('it''s; A = [0]')",
            ),
            (
                RK4,
                "s = 4; A = zeros(s); A(2,1) = 1/2; A(3,2) = .5; A(end,1:3) = [0 0 1];\nb = [1 2 2 1]/6;",
            ),
            (
                RK4,
                "if nargin == 0, n = 4; end\nA(2,1) = 1/2; A(3,2) = 1/2; A(4,3) = 1;\nb = [1 2 2 1]/6;",
            ),
            (RK4, "A = [0\n1/2\n0 1/2\n0 0 1];\nb = [1/6 1/3 1/3 1/6];"),
            (
                SDIRK2,
                "g = 1 - sqrt(2)/2;\nA = [g 0; 1-g g];\nb = [A(2,1) g];\nfor i = 1:3\n y = A*b';\nend",
            ),
            (
                "0,0; 1,0; b 1/2,1/2; embedded 1,0",
                "A = [0 0; 1 0]; b = [.5 .5; 1 0];",
            ),
            ("1; b 1", "A = [1]; b = 1; c = 1;"),
        ],
    );
}

#[test]
fn python() {
    assert_read(
        "a.py",
        &[
            (
                RADAU,
                "A = np.array([[5/12, -1/12],\n [1 -1/4, 1/4]])\nb = np.array([3/4,\n 1/4,])",
            ),
            (
                RADAU,
                "from fractions import Fraction as F\nA = ((F(5, 12), -F(1, 12)), (F('3/4'), F(1)/4))\nb = A[-1]",
            ),
            (
                RADAU,
                "class Radau:\n    def __init__(self):\n        self.A: np.ndarray = np.array([[5, 9], [-1, 3]]).T / 12\n        self.b = self.A[1, :].copy()\n        self.c = self.A.sum(axis=1)",
            ),
            (
                RADAU,
                "m = Method(A=np.array([[5/12, -1/12], [3/4, 1/4]]),\n  b=[3/4, 1/4], name='Radau # 2')",
            ),
            (
                RADAU,
                "A, b = np.array([[5/12, -1/12], [3/4, 1/4]]), np.array([3/4, 1/4])",
            ),
            (
                "1/2,-1/2; 1/2,1/2; b 1/2,1/2",
                "A = [[ 0.5 -5.e-01]\n [ 0.5  0.5]]\nb = [0.5\n 0.5]",
            ),
            (
                RK4,
                "A = [[0. 0.\n 0. 0.]\n [.5 0.\n 0. 0.]\n [0. .5\n 0. 0.]\n [0. 0.\n 1. 0.]]\nb = [1/6 1/3 1/3\n 1/6]",
            ),
            (
                "1/2,0; 0,1; b 0,1",
                "A = np.array([[1 -0.5], [0, 1]])\nb = [0, 1]",
            ),
            (
                SDIRK2,
                "import math\ng, h = 1 - math.sqrt(2)/2, 2**-0.5\nA = [[g], [h, g]]\nb = [1 -g, g]\nprint(A)",
            ),
        ],
    );
}

#[test]
fn julia() {
    assert_read(
        "a.jl",
        &[
            (
                RADAU,
                "A = Rational{Int}[5//12 -1//12\n 3//4 1//4]\nα = [3//4; 1//4]\nA = map(T, A)",
            ),
            (
                RADAU,
                "using StaticArrays\nA = @SMatrix [5/12 -1/12; 3/4 1/4]\nb = @SVector [big\"0.75\", convert(T, 1//4)]\nc = vec(sum(A, dims=2))",
            ),
            (
                RK4,
                "A = zeros(T, 4, 4)\nA[2, 1] = 1 // 2\nA[3, 2] = 1//2\nA[4, 3] = 1\nb = [1, 2, 2, 1] .// 6",
            ),
            (
                SDIRK2,
                "const γ = 1 - 1/√2\nA = [γ 0; 1-γ γ]\nb = [1 - γ, 1/2√2 * 2(√2 - 1)]\nbtilde = [γ, -γ]",
            ),
        ],
    );
}
