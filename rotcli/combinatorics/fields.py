"""Small finite fields. An element is a number whose digits in base p are its coefficients."""

from functools import cache


@cache
def prime_power(q: int) -> tuple[int, int] | None:
    """The prime p and the n for which q = pⁿ."""
    if q < 2:
        return None
    p = next(divisor for divisor in range(2, q + 1) if q % divisor == 0)
    return next(((p, n) for n in range(1, q.bit_length()) if p**n == q), None)


class Field:
    """GF(q). `powers` lists the nonzero elements as the powers of a primitive one."""

    def __init__(self, q: int) -> None:
        factored = prime_power(q)
        if factored is None:
            raise ValueError(f"there is no field of order {q}")
        self.q, self.p = q, factored[0]
        self.powers = next(filter(None, map(self._powers_of_x, range(1, q))))
        self.log = {element: exponent for exponent, element in enumerate(self.powers)}

    def add(self, a: int, b: int, times: int = 1) -> int:
        """a + times·b, for a whole number `times`."""
        total, place = 0, 1
        while place < self.q:
            total += (a // place + times * (b // place)) % self.p * place
            place *= self.p
        return total

    def multiply(self, a: int, b: int) -> int:
        return a and b and self.powers[(self.log[a] + self.log[b]) % (self.q - 1)]

    def character(self, a: int) -> int:
        """1 for a nonzero square, −1 for a non-square, 0 for 0."""
        return a and (-1 if self.log[a] % 2 else 1)

    def _powers_of_x(self, reduction: int) -> list[int] | None:
        """The powers of x where xⁿ = `reduction`, if they are all the nonzero elements."""
        powers = [1]
        for _ in range(self.q - 1):
            overflow, shifted = divmod(powers[-1] * self.p, self.q)
            powers.append(self.add(shifted, reduction, overflow))
        return powers[:-1] if powers[-1] == 1 and len(set(powers)) == self.q - 1 else None


field = cache(Field)
