"""What the circuit formats share: a netlist becomes a Boolean chain, and the chain becomes diagrams."""
