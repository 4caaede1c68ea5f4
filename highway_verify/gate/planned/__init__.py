"""What a gate can settle for every size, where the function has a plan."""
