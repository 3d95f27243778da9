"""From a building as an engineer describes it to the frame that the solver takes."""
