//! The one aligner: it pairs two sequences in order, as well as they can be paired.

/// For each of `left` items, the index of its partner among `right` items.
///
/// `score` says how well two items match, 0 being not at all. Of the pairings with the highest total,
/// the one with the earliest partners is taken. Time and memory grow with `left * right`.
pub(crate) fn align(
    left: usize,
    right: usize,
    score: impl Fn(usize, usize) -> u8,
) -> Vec<Option<usize>> {
    let mut scores = vec![0; left * right];
    // best[i * width + j] is the highest total that left[i..] and right[j..] can reach.
    let width = right + 1;
    let mut best = vec![0u32; (left + 1) * width];
    for i in (0..left).rev() {
        for j in (0..right).rev() {
            scores[i * right + j] = score(i, j);
            let paired = best[(i + 1) * width + j + 1] + u32::from(scores[i * right + j]);
            best[i * width + j] =
                paired.max(best[(i + 1) * width + j]).max(best[i * width + j + 1]);
        }
    }
    let mut partners = vec![None; left];
    let (mut i, mut j) = (0, 0);
    while i < left && j < right {
        let (here, score) = (best[i * width + j], u32::from(scores[i * right + j]));
        if score > 0 && here == best[(i + 1) * width + j + 1] + score {
            partners[i] = Some(j);
            (i, j) = (i + 1, j + 1);
        } else if here == best[i * width + j + 1] && here > 0 {
            j += 1;
        } else {
            i += 1;
        }
    }
    partners
}

#[cfg(test)]
mod tests {
    use super::align;

    fn partners(left: &str, right: &str) -> Vec<Option<usize>> {
        align(left.len(), right.len(), |i, j| u8::from(left.as_bytes()[i] == right.as_bytes()[j]))
    }

    #[test]
    fn skips_what_only_one_side_has() {
        assert_eq!(partners("abcd", "xaxcdx"), [Some(1), None, Some(3), Some(4)]);
    }

    #[test]
    fn takes_the_first_of_equal_partners() {
        assert_eq!(partners("ab", "aabb"), [Some(0), Some(2)]);
    }

    #[test]
    fn gives_up_one_pair_to_gain_two() {
        assert_eq!(partners("abc", "bca"), [None, Some(0), Some(1)]);
    }
}
