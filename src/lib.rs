//! Fast optimal path planning, and a harness for the Grid-Based Path Planning Competition.
