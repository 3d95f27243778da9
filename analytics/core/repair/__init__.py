"""From what is known of each dwelling to its repair, with ranges."""
