"""What the models share: checked parameters, seeded ensembles, and the optional compiler."""
