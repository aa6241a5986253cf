"""Working hours: from texts and the rows of tables to each machine's calendar."""
