"""Reading users' files safely, and writing files so that no work is lost."""
