# One object library per instruction set and scalar type.
