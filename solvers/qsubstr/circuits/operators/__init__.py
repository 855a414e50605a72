"""The paper's operators ROT, SFC and FPM, and the logic that they are made of."""
