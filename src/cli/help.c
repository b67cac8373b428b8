#include "cli/request.h"

static const char factor_help[] =
    "ordlu factor FILE [flags]\n"
    "  Computes A = LU with no row or column permutation, or shows why there is none.\n"
    "  Reports the rank and the rows and columns that depend on earlier ones.\n"
    "\n"
    "  --form FORM       general (default): finds an LU whenever there is one\n"
    "                    unit-lower: L has ones on its diagonal\n"
    "                    unit-upper: U has ones on its diagonal\n"
    "                    pivoted: chooses its rows, so it always exists and is stable;\n"
    "                    use it for the rank, the dependent columns and the null space\n"
    "                    two-sided: chooses its columns too, which reveals the rank\n"
    "                    even where the first columns are nearly dependent\n"
    "  --lower FILE      write L\n"
    "  --upper FILE      write U\n"
    "  --null-space FILE write a basis of the null space, one vector to a column\n"
    "  --plot FILE.svg   draw L, U and the pivots\n"
    "\n";

static const char solve_help[] =
    "ordlu solve MATRIX RHS [flags]\n"
    "  Solves Ax = b for each column b of RHS, and checks the result. A may be\n"
    "  singular or rectangular. It pivots where the LU without pivoting does not serve.\n"
    "\n"
    "  --output FILE     write the solution\n"
    "\n";

static const char stationary_help[] =
    "ordlu stationary FILE [flags]\n"
    "  Finds the stationary vectors of a Markov chain, one for each closed class.\n"
    "  Entry (i, j) is the probability, or the rate, of going from state i to state j.\n"
    "\n"
    "  --output FILE     write the vectors, one to a row\n"
    "\n";

static const char zero_help[] =
    "Flags of factor and solve:\n"
    "  --zero TEST       when an entry counts as zero during elimination:\n"
    "                    auto (default): it is at the level of its rounding noise\n"
    "                    exact: it is 0 in exact arithmetic; for integer matrices\n"
    "                    strict: it is computed as 0\n"
    "                    a number, such as 1e-8: it is at most that large\n"
    "  --tolerance T     for rounded data: an entry counts as zero when it is at most\n"
    "                    T times the largest in its column\n"
    "\n";

static const char shared_help[] =
    "Common flags:\n"
    "  --json            print one JSON object instead of the report\n"
    "  -h, --help        show this help\n"
    "  --version         show the version\n"
    "\n"
    "Input is Matrix Market, NumPy .npy or delimited text; - is standard input.\n"
    "Output follows the file's extension: .mtx, .npy, .csv, .tsv or .txt.\n"
    "\n"
    "Flags for ambiguous input:\n";

void print_help(subcommand command) {
    static const char *const own_help[COMMAND_COUNT] = {
        [FACTOR] = factor_help, [SOLVE] = solve_help, [STATIONARY] = stationary_help};
    for (subcommand shown = FACTOR; shown < COMMAND_COUNT; shown++)
        if (command == NO_COMMAND || command == shown)
            printf("%s", own_help[shown]);
    printf("%s%s%s\nExit status: 0 done, 1 no such factorization or solution, 2 error.\n",
           command == STATIONARY ? "" : zero_help, shared_help, io_read_flags_help);
}
