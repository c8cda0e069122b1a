//! `subgoal compare`, and the options of `subgoal report`.
