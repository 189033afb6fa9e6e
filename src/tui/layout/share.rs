//! Divides a length among panes, so that none holds room that another needs.

#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub weight: u16,
    /// The most that it has a use for.
    pub need: u16,
}

/// Each gets its need or its share by weight, whichever is less, and what that frees goes to the
/// others. Room that nobody needs goes to those that need more than `token`.
pub fn share(total: u16, claims: &[Claim], token: u16) -> Vec<u16> {
    let mut lengths = vec![0; claims.len()];
    let mut left = total;
    let mut waiting: Vec<usize> = (0..claims.len()).collect();
    loop {
        let weights: u32 = waiting.iter().map(|&index| u32::from(claims[index].weight)).sum();
        let is_modest = |&index: &usize| {
            let Claim { weight, need } = claims[index];
            u32::from(need) * weights.max(1) <= u32::from(left) * u32::from(weight)
        };
        let Some(modest) = waiting.iter().position(is_modest) else { break };
        let index = waiting.remove(modest);
        lengths[index] = claims[index].need;
        left -= claims[index].need;
    }
    if waiting.is_empty() {
        let has_a_use = claims.iter().any(|claim| claim.need > token);
        waiting = (0..claims.len()).filter(|&index| !has_a_use || claims[index].need > token).collect();
    }
    let mut weights: u32 = waiting.iter().map(|&index| u32::from(claims[index].weight)).sum();
    for index in waiting {
        let weight = u32::from(claims[index].weight);
        let part = ((u32::from(left) * weight + weights / 2) / weights.max(1)) as u16;
        lengths[index] += part;
        left -= part;
        weights -= weight;
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_one_does_not_need_goes_to_the_others() {
        let shared = |needs: [u16; 3]| share(30, &needs.map(|need| Claim { weight: 1, need }), 1);
        assert_eq!(shared([99, 99, 99]), [10, 10, 10]);
        assert_eq!(shared([4, 99, 12]), [4, 14, 12]);
        assert_eq!(shared([1, 4, 5]), [1, 14, 15]);
    }
}
