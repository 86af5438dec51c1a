"""What all training methods share: the run loop, options, checkpoints, selection and studies."""
