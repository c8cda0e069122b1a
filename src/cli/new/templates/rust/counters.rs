/// Numbers about the last query, which become columns of `result.csv`.
pub fn get_counters(search: &Search) -> Vec<(&'static str, f64)> {
    vec![("expansions", search.expansions as f64)]
}
