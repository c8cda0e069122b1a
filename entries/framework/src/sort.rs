//! A stable sort that is compiled once. The standard one is compiled again for every closure, which
//! is a large part of a build's time.

/// Sorts by rising `key`, which is called once for each item. Equal items keep their order.
pub fn by_key<T>(items: &mut [T], mut key: impl FnMut(&T) -> u64) {
    let packed = |(place, item): (usize, &T)| u128::from(key(item)) << 64 | place as u128;
    let mut order = Vec::from_iter(items.iter().enumerate().map(packed));
    into_swaps(&mut order);
    order.iter().enumerate().for_each(|(place, &other)| items.swap(place, other as usize));
}

/// Sorts keys that are packed with their places, and gives for each place the one to swap it with.
#[inline(never)]
fn into_swaps(order: &mut [u128]) {
    order.sort();
    for place in 0..order.len() {
        let mut from = order[place] as u64 as usize;
        while from < place {
            from = order[from] as usize;
        }
        order[place] = from as u128;
    }
}

/// A key that orders as [`f64::total_cmp`] does.
#[inline]
pub fn float_key(value: f64) -> u64 {
    if value.is_sign_negative() { !value.to_bits() } else { value.to_bits() | 1 << 63 }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_standard_sort() {
        for count in 0..200 {
            let number = |n: i32| f64::from((n * n * 31 + count) % 17 - 8) * -0.5;
            let mut items = Vec::from_iter((0..count).map(|n| (number(n), n)));
            let mut expected = items.clone();
            expected.sort_by(|one, other| one.0.total_cmp(&other.0));
            super::by_key(&mut items, |item| super::float_key(item.0));
            assert_eq!(items, expected);
        }
    }
}
