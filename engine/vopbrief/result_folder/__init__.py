"""The folder that `vopbrief run` writes: what it holds, writing it safely, and verifying it."""
