//! det(I − wA) for a large integer matrix: modulo enough primes, then by Chinese remainders.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// The coefficients, in ascending powers of w.
pub(super) fn determinant(a: &[Vec<&BigInt>]) -> impl Iterator<Item = BigInt> + use<> {
    // Each coefficient is a sum of principal minors, so it is at most Π (1 + Σ_j |a_ij|).
    let row_bound = |row: &Vec<&BigInt>| {
        row.iter()
            .fold(BigUint::one(), |sum, it| sum + it.magnitude())
    };
    let bits: u64 = a.iter().map(|row| row_bound(row).bits()).sum();
    let mut coefficients = vec![BigInt::ZERO; a.len() + 1];
    let mut modulus = BigInt::one();
    for prime in (1 << 30..1u32 << 31)
        .rev()
        .filter(|&it| is_prime(it))
        .map(|it| Prime(it.into()))
    {
        if modulus.bits() > bits + 1 {
            break;
        }
        crate::cancel::check();
        let image = |row: &Vec<&BigInt>| row.iter().map(|it| prime.residue(it)).collect();
        let found = prime.determinant(prime.hessenberg(a.iter().map(image).collect()));
        let inverse = prime.inverse(prime.residue(&modulus));
        for (known, found) in coefficients.iter_mut().zip(found) {
            *known += &modulus * ((found + prime.0 - prime.residue(known)) * inverse % prime.0);
        }
        modulus *= prime.0;
    }
    let signed = move |it: BigInt| {
        if &it + &it > modulus {
            it - &modulus
        } else {
            it
        }
    };
    coefficients.into_iter().map(signed)
}

/// For 7 < n < 2³¹, where the strong test to the bases 2, 3, 5 and 7 makes no mistake.
fn is_prime(n: u32) -> bool {
    let (n, twos) = (u64::from(n), (n - 1).trailing_zeros());
    let passes = |base: u64| {
        let step =
            |power: u64, bit: u32| power * power % n * [1, base][((n - 1) >> bit & 1) as usize] % n;
        let odd_power = (twos..31).rev().fold(1, step);
        let mut squares =
            std::iter::successors(Some(odd_power), |it| Some(it * it % n)).take(twos as usize);
        odd_power == 1 || squares.any(|it| it == n - 1)
    };
    twos > 0 && [2, 3, 5, 7].into_iter().all(passes)
}

/// Below 2³¹.
#[derive(Clone, Copy)]
struct Prime(u64);

impl Prime {
    fn residue(self, n: &BigInt) -> u64 {
        let residue = (n.magnitude() % self.0).to_u64().unwrap_or(0);
        if n.sign() == num_bigint::Sign::Minus {
            (self.0 - residue) % self.0
        } else {
            residue
        }
    }

    fn inverse(self, n: u64) -> u64 {
        (n as i64)
            .extended_gcd(&(self.0 as i64))
            .x
            .rem_euclid(self.0 as i64) as u64
    }

    /// target −= factor·source. The quotient by the prime is estimated with a product (Shoup).
    fn subtract_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        let factor = (self.0 - factor) % self.0;
        let ratio = (factor << 32) / self.0;
        let reduce = |below_twice: u64| below_twice.min(below_twice.wrapping_sub(self.0));
        for (target, source) in target.iter_mut().zip(source) {
            let product = reduce(factor * source - ((ratio * source) >> 32) * self.0);
            *target = reduce(*target + product);
        }
    }

    /// A similar matrix with zeros below its first subdiagonal.
    fn hessenberg(self, mut a: Vec<Vec<u64>>) -> Vec<Vec<u64>> {
        for next in 1..a.len() {
            let Some(pivot) = (next..a.len()).find(|&i| a[i][next - 1] != 0) else {
                continue;
            };
            a.swap(next, pivot);
            a.iter_mut().for_each(|row| row.swap(next, pivot));
            let inverse = self.inverse(a[next][next - 1]);
            let (above, below) = a.split_at_mut(next + 1);
            let factors: Vec<u64> = below
                .iter()
                .map(|row| row[next - 1] * inverse % self.0)
                .collect();
            for (row, &factor) in below.iter_mut().zip(&factors) {
                self.subtract_multiple(&mut row[next - 1..], factor, &above[next][next - 1..]);
            }
            for row in &mut a {
                let terms = row[next + 1..]
                    .iter()
                    .zip(&factors)
                    .map(|(x, y)| u128::from(x * y));
                row[next] =
                    ((terms.sum::<u128>() + u128::from(row[next])) % u128::from(self.0)) as u64;
            }
        }
        a
    }

    /// det(I − wH), expanding each leading minor along its last column.
    fn determinant(self, h: Vec<Vec<u64>>) -> Vec<u64> {
        let mut minors = vec![vec![1]];
        for last in 0..h.len() {
            let mut minor = [&minors[last][..], &[0]].concat();
            let mut subdiagonal = 1;
            for row in (0..=last).rev() {
                let factor = h[row][last] * subdiagonal % self.0;
                self.subtract_multiple(&mut minor[last + 1 - row..], factor, &minors[row]);
                subdiagonal = subdiagonal * h[row][row.saturating_sub(1)] % self.0;
            }
            minors.push(minor);
        }
        minors.swap_remove(h.len())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn primality_agrees_with_trial_division() {
        for n in (1u32 << 31) - 3000..1 << 31 {
            assert_eq!(
                super::is_prime(n),
                (2..=n.isqrt()).all(|it| !n.is_multiple_of(it)),
                "{n}"
            );
        }
    }
}
