"""The pages of `help` that are not about one built-in. Their examples are run by a test."""

from __future__ import annotations

from typing import NamedTuple


class Topic(NamedTuple):
    aliases: str  # other words that lead here, with spaces between
    text: str  # the first line is the summary


OVERVIEW = """\
bddcalc calculates with Boolean functions and families of sets.

  f = (a | b) & (c | d)     name a function: ~ not, & and, ^ xor, | or, ->, <->
  count(f)                  count its solutions; also first, solutions, sample
  maximize(f, 3*a - 2*b)    find the best one
  draw(f)                   see its diagram; also table, kmap, trace
  vars x[1..8]              declare variables; sum(x) == 3 is then a function
  vars s, e in 0..9         declare numbers, or choices among strings

  help(count) or ?count     help on a built-in, group, topic or name of yours
  ??word                    search the help, the examples and the manual
  demo                      guided tours, at the prompt
  quit                      leave; Ctrl-C stops a calculation and loses nothing
"""

TOPICS = {
    "statements": Topic(
        "def for while if then else elif end do assert include del = &= |= ^= += -= *= /= //= %= comment "
        "return break continue",
        """\
Naming, defining, looping and asserting.

  expr                        show the value; _ is the last one shown
  f = expr                    name a value; also &= |= ^= += -= *=
  xs[2] = expr   d[k] += 1    change an item; other names keep their values
  del f   del d[k]            forget a value, or an item
  vars a, b, x[1..8]          declare variables (see ?vars)
  def name(p, q) = expr       define a function, which may call itself
  def name(p) do ... end      the same with statements, local names and return
  for i in xs do ... end      also: for u, v in pairs do ... end
  while c do ... end          c must be constant
  break   continue            leave a loop; go on to its next turn
  if c then ... else ... end
  assert expr                 fail unless identically true
  include "file.bdd"          run a file
  set name = expr             change a setting (see ?settings)

Statements stand one a line, or with ; between them. A line goes on inside
brackets, or after an operator or a comma. # starts a comment.

>>> def fib(n) = n < 2 ? n : fib(n - 1) + fib(n - 2)
>>> for n in 9..10 do fib(n) end
34
55
>>> def root(n) do
...   k = 0
...   while true do
...     if (k + 1)**2 > n then break end
...     k += 1
...   end
...   return k
... end
>>> root(50)
7""",
    ),
    "dictionaries": Topic(
        "dictionary key",
        """\
Values that are looked up by key.

  {"a": 1}   {k: k*k for k in 1..9}   dict()      make one
  d[k]   d[i, j]   k in d   len(d)                read it; d[i, j] is d[[i, j]]
  d[k] = e   d[k] += e   del d[k]                 change it, in constant time
  keys(d)   values(d)   items(d)   for k in d     go through it, oldest first

A key is a number, a string, a function, a set, a family, or a list of those.
A change is seen only through the name that was changed.

>>> names = {a & b: "both"}
>>> names[a | b] = "either"
>>> names[~(~a | ~b)]
"both\"""",
    ),
    "branches": Topic(
        "var lo hi root",
        """\
Taking a function or a family apart at the root of its diagram.

f.var is the root's variable in the present order. f.lo and f.hi are its
branches, f[f.var := 0] and f[f.var := 1]. A sink, whose size is 1, has none.

>>> m = median(a, b, c)
>>> [m.var, m.lo, m.hi]
[a, b & c, b | c]""",
    ),
    "remarks": Topic(
        "remark slip slips verdict",
        """\
Forms that have a value, but probably not the one that was meant.

Each keeps its value, and gets a remark once for each place in a script.

  x[1] == 1   (a != b) & c     a verdict in a formula: write x[1], (a ^ b) & c
  A + A*B == A                 arithmetic: write A | A & B == A
  AB                           one new name: write A & B
  "5" == 5                     never equal: write int("5") == 5
  cover([[1, 2], [2, 1]])      the same option twice

>>> count((a ^ b) & c)
2""",
    ),
    "variables": Topic(
        "vars variable array arrays",
        """\
Declaring variables and arrays of them.

`vars` puts variables at the bottom of the order, arrays row by row. Until the
first `vars`, an unknown name in a formula becomes a new variable; after it,
an unknown name is an error. `vars s in 0..9` declares a number (see ?ranges).
An array may grow, which interleaves two:

>>> for i in 1..3 do vars x[i], y[i] end
>>> order()
[x[1], y[1], x[2], y[2], x[3], y[3]]
>>> vars q[1..4, 1..4], s[["ME", "NH"]]
>>> q[2, 1..2]
[q[2, 1], q[2, 2]]""",
    ),
    "ranges": Topic(
        "domain domains integer integers digit digits enum",
        """\
Variables with a range of values, for digits, cells and choices.

  vars s, e in 0..9           each is a number, to add and to compare
  vars m[1..4, 1..4] in 1..16
  vars roof in ["red", "blue"]    takes ==, != and in
  distinct(xs)                no two are equal
  value(x, solution)          what x is there; also solution[x]
  cost[s]                     the item that s picks from a list or dictionary
  draw(m, mark=solution)      a two-dimensional array as a board

Counts, samples, optima and quantifiers go over the declared values alone.

>>> vars s, e in 0..9
>>> count(s < e)
45
>>> first(s * e == 56)
{s = 7, e = 8}""",
    ),
    "deferred": Topic(
        "defer lazy planner race",
        """\
Functions and families whose diagrams have not been built.

An operation that would be slow is put off. When you ask about its solutions,
the build in the present order races against other orders and a search, and
the answer is the same whichever wins.

  count  first  solutions  sample  maximize  gf  ==      need no diagram
  size  profile  draw  save  sift                        build it
  explain(f)                                             tells what won

>>> vars x[1..32], y[1..32]
>>> less = word(x) < word(y)
>>> count(less)
9223372034707292160
>>> reorder(explain(less).order)
>>> size(less)
97""",
    ),
    "operators": Topic(
        "precedence and or xor not in exists forall & | ^ ~ ! -> <-> == != < <= > >= + - * / // % ** ? : := "
        "&& || => <=> ¬ ∧ ∨ ⊕ → ↔ ∃ ∀ ≤ ≥ ≠ ∈ ∉ ⊂ ⊆ ⊃ ⊇ ∪ ∩ ∖ ⊔",
        """\
All the operators, loosest first.

  exists x, y: f   forall xs: f   c ? g : h
  <->   then   ->                 equivalence, implication
  or   xor   and   not            as | ^ & ~, but looser than comparisons
  ==  !=  <  <=  >  >=  in        with a quantity: a function; else a verdict
                                  (same function, implies, subfamily, member)
  ..                              range
  |   then   ^   then   &         or, xor, and; on families, as sets of sets
  +  -                            arithmetic; on families union, difference
  *  /  //  %                     arithmetic; join, quotient, remainder
  ~  !  -   then   **             not, minus, power
  f(x)  x[i]  r.name  f[a := g]   call, index, field, substitution

>>> (a -> b) == (~a | b)
true
>>> exists b: (a -> b) & (b -> c)
~a | c
3 of 4 solutions over a, c · 4 nodes""",
    ),
    "values": Topic(
        "kinds true false number string list lists range by .. quantity record polynomial",
        """\
The kinds of value, and how to write them.

  number      12   0.9   1/3          exact, of any size
  string      "ME"   f"r{i}"
  list        [a, b]   1..9 by 2   [i*i for i in 1..5 if i != 3]   from index 1
  dictionary  {"a": 1}   dict()       d[k] is a value (see ?dictionaries)
  function    a & ~b   true           a BDD, with its scope
  quantity    3*a - 2*b   sum(x)      a number that depends on variables
  set         {a, c}                  one solution: the variables that are true
  solution    first(s < e)            one with range variables (see ?ranges)
  family      {{a, b}, {c}}           a ZDD, with its scope
  polynomial  gf(f)                   p[k] is a coefficient, p(0.5) a value
  record      maximize(f, a + b)      read as r.value

>>> a + b + c >= 2
a & b | a & c | b & c
4 of 8 solutions over a, b, c · 6 nodes""",
    ),
    "scopes": Topic(
        "over",
        """\
Which variables a count is over.

Every function and family has a scope: the variables that it is about. An
operator's result has the union of its operands' scopes, and quantifying or
replacing a variable takes it out. So a count never changes because something
else was declared. `over=` widens the scope of one query.

>>> count(a | ~a)
2
>>> count(a | b, over=[a, b, c])
6""",
    ),
    "settings": Topic(
        "set engine autosift memory threads seed timer cluster",
        """\
What `set name = value` changes.

  engine     "auto", "stack" (Algorithm S) or "base" (depth-first, shared)
  autosift   true: improve the order whenever the diagrams have grown
  memory     the limit, such as "2G"
  threads    how many may work at once
  seed       makes `sample` repeatable
  timer      true: say how long each statement takes
  cluster    the address of a Dask scheduler that shares searches, or false

>>> set memory = "2G\"""",
    ),
    "notation": Topic(
        "textbook minterm maxterm dontcare dontcares partial espresso karnaugh",
        """\
Formulas, minterms and don't-cares as a textbook has them.

  formula("A'B + AB'")             at the prompt, the formula alone will do
  formula("F(A,B) = m(1) + d(3)")  minterms, and don't-cares; also ΠM(…)
  table(F)   kmap(F)               see it, or save it as .tex, .md or .html
  dnf(F)   cnf(F)   dnf([F, G])    the fewest terms; outputs share theirs
  str(F, style="nand")             also textbook, latex, python, c, verilog, nor

>>> str(dnf(formula("F(A,B,C) = Σm(1,3,6) + d(7)")), style="textbook")
"AB + A'C\"""",
    ),
    "prompt": Topic(
        "keys history quit exit demo who reset clear tab symbols unicode",
        """\
Keys and commands of the interactive prompt.

  Tab            complete a name, field, option or path
  \\and Tab       type a symbol such as ∧; \\ Tab lists them all
  Enter          run, or go on to a new line if the statement is unfinished
  Alt-Enter      always go on to a new line
  Up, Ctrl-R     recall or search earlier entries, also of earlier days
  Ctrl-C         drop the line, or stop a calculation; named values survive
  Ctrl-D, quit   leave

  who                    list your variables, values and definitions
  history                show the statements that have succeeded
  history "file.bdd"     write them as a script
  clear, reset           clear the screen; forget everything and start afresh
  demo, demo NAME        list the guided tours, or take one
  examples, ?NAME        list the examples, or read one""",
    ),
}
