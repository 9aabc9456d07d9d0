"""What each column holds. A detector only proposes choices, and leaves open what could be read in two ways."""
