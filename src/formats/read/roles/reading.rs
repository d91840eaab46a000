//! The best reading of one matrix: its shape, and which vectors are its weights and nodes.

use super::conditions::Conditions;
use super::shapes::{Doubt, Shape};
use super::{Resolver, Work};
use crate::Result;
use crate::formats::read::found::values;
use crate::formats::read::number::Number;

/// How a vector's name ties it to a matrix.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tie {
    /// It is the b or c of another matrix, with that one's affix.
    Foreign,
    /// It goes with another matrix, which may share it.
    Shared,
    Own,
    /// It has this matrix's own affix, as `b_im` has that of `A_im`.
    Sibling,
}

/// A list that may play a role, and the item that it is, if any.
#[derive(Clone)]
pub(super) struct Part {
    pub numbers: Vec<Number>,
    pub item: Option<usize>,
}

pub(super) struct Reading {
    pub matrix: usize,
    pub shape: Shape,
    pub b: Part,
    pub embedded: Option<Part>,
    pub nodes: Option<Part>,
    /// As far as the quick conditions show.
    pub order: usize,
}

/// Compared in this order: the names, the first conditions, c, the order, the names again, and
/// whether embedded weights fit.
type Score = (bool, usize, bool, usize, u8, bool);

/// One shape of one matrix, while its vectors are being chosen.
pub(super) struct Trial<'a> {
    pub resolver: &'a Resolver<'a>,
    pub matrix: usize,
    pub ties: &'a [(usize, Tie)],
    pub shape: &'a Shape,
    pub conditions: Conditions,
}

impl Resolver<'_> {
    pub(super) fn best_reading(&self, matrix: usize, work: &mut Work) -> Result<Option<Reading>> {
        work.spend(self.vectors.len() * (1 + self.matrices.len()) * 4)?;
        let ties: Vec<_> = self
            .vectors
            .iter()
            .filter(|it| **it != matrix)
            .map(|it| (*it, self.tie(*it, matrix)))
            .collect();
        let mut best: Option<(Score, Reading)> = None;
        for shape in &self.shapes_of(matrix, &ties, work)? {
            let stages = shape.a.len();
            work.spend(20 * (stages + 8) * (stages + ties.len()))?;
            let conditions = Conditions::of(&shape.a);
            let trial = Trial {
                resolver: self,
                matrix,
                ties: &ties,
                shape,
                conditions,
            };
            if let Some((score, reading)) = trial
                .best()
                .filter(|it| best.as_ref().is_none_or(|best| it.0 > best.0))
            {
                best = Some((score, reading));
            }
        }
        Ok(best.map(|it| it.1))
    }

    fn tie(&self, vector: usize, matrix: usize) -> Tie {
        let (name, own) = (&self.names[vector], &self.names[matrix]);
        let others = self
            .matrices
            .iter()
            .map(|it| &self.names[*it])
            .filter(|it| it.letter.is_some());
        let owner = others
            .filter(|it| name.extends(it))
            .max_by_key(|it| it.affix.len());
        match owner {
            _ if name.affix == own.affix && own.letter.is_some() => Tie::Sibling,
            Some(other) if other.affix == name.affix && !name.affix.is_empty() => Tie::Foreign,
            Some(other) if other.affix != own.affix || own.letter.is_none() => Tie::Shared,
            _ => Tie::Own,
        }
    }
}

impl Trial<'_> {
    pub fn stages(&self) -> usize {
        self.shape.a.len()
    }

    fn best(&self) -> Option<(Score, Reading)> {
        let (resolver, shape) = (self.resolver, self.shape);
        let name = &resolver.names[self.matrix];
        let is_named = resolver.is_named(self.matrix);
        let nodes = self.nodes();
        let has_nodes = nodes
            .as_ref()
            .is_some_and(|it| it.1 == 0 && self.conditions.row_sums.iter().any(|it| *it != 0.0));
        let mut best: Option<(Score, Part)> = None;
        for (b, is_sibling, rank) in self.weights() {
            let order = self.conditions.order(&values(&b.numbers));
            let is_short =
                b.numbers.len() < self.stages() && b.item.is_some_and(|it| !self.is_open(it));
            let doubt = if is_short { Doubt::Strong } else { shape.doubt };
            let is_given = is_sibling && b.item.is_some();
            let is_forced = is_given && resolver.roles.b.is_some();
            let is_accepted = order >= 2
                || (order == 1 && has_nodes && !is_short)
                || match doubt {
                    Doubt::None => {
                        (is_named && (is_given || rank >= 3))
                            || is_forced
                            || (order == 1 && name.is("a") && name.is_half_of_pair())
                    }
                    Doubt::Slight => {
                        is_named
                            && ((is_given && (order == 1 || has_nodes))
                                || (order == 1 && !shape.weights.is_empty()))
                    }
                    Doubt::Strong => has_nodes && !is_short && (is_given || shape.nodes.is_some()),
                };
            let score = (
                is_sibling || shape.is_derived,
                order.min(2),
                has_nodes,
                order,
                rank,
                false,
            );
            if is_accepted && best.as_ref().is_none_or(|it| score > it.0) {
                best = Some((score, b));
            }
        }
        let (mut score, b) = best?;
        let (order, is_b) = (score.3, |it: &Part| it.item.is_some() && it.item == b.item);
        // Nodes that are not this matrix's own are taken where they fit, or where they show a typo.
        let fits = |(part, misses, tie): &(Part, usize, Tie)| {
            !is_b(part)
                && (*tie == Tie::Sibling
                    || *misses == 0
                    || (2 * misses < self.stages() && (order < 2 || *tie == Tie::Own)))
        };
        let nodes = nodes.filter(fits).map(|it| it.0);
        let embedded = self.embedded(&b, nodes.as_ref());
        score.5 = embedded.is_some();
        Some((
            score,
            Reading {
                matrix: self.matrix,
                shape: shape.clone(),
                b,
                embedded,
                nodes,
                order,
            },
        ))
    }
}
