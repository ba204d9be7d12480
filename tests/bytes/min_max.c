/* Decodes the test vectors of an exported folder with min-max, and compares every number with the folder's files.
   It follows the exported README.md alone. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "code.h"

#if NBSC_FORMAT != 1 || !NBSC_MIN_MAX || NBSC_READ_FORM > 1
#error "This program needs an export of format 1, with min-max and read form 0 or 1."
#endif

enum { Q = NBSC_Q, BITS = NBSC_SYMBOL_BITS, VARIABLES = NBSC_VARIABLES, HIGHEST_SUM = 127 };
enum { DATA, PARITY, PUNCTURED_DATA, PUNCTURED_PARITY, SHORTENED };
enum { LOWEST_CHECK, MIDDLE_CHECK, HIGHEST_CHECK, ONLY_CHECK };

typedef struct { int check, variable, weight, group, best_term, deviation_cost[Q], message[Q]; } Edge;
typedef struct { int role, degree, edges_seen, tie_weight; } Variable;
typedef struct { int least, place, second; } Minima;
typedef struct { int cost, place, other_place; } Path; /* A path of one place names it twice. */
typedef struct { FILE *stream; char path[4096]; long index; } HexFile;

static const char *folder;
static int vector;
static Edge edges[NBSC_EDGES];
static Variable variables[VARIABLES];
static int first_edge[NBSC_CHECKS + 1], hard[VARIABLES], decision[VARIABLES];
static int total[VARIABLES][Q], last_total[VARIABLES][Q]; /* The prior plus all messages, without a limit. */

static int min(int a, int b) { return a < b ? a : b; }
static int max(int a, int b) { return a > b ? a : b; }
static int is_punctured(int v) { return variables[v].role == PUNCTURED_DATA || variables[v].role == PUNCTURED_PARITY; }

static void fail(const char *name, long index, const char *problem) {
    printf("vector %d: %s differs at index %ld: %s\n", vector, name, index, problem);
    exit(1);
}

static HexFile open_hex(const char *name) {
    HexFile file = {NULL, "", 0};
    snprintf(file.path, sizeof file.path, "%s/vectors/%03d/%s", folder, vector, name);
    file.stream = fopen(file.path, "r");
    if (!file.stream) fail(file.path, 0, "the file cannot be opened");
    return file;
}

static int next_number(HexFile *file, unsigned long limit) {
    unsigned long number;
    if (fscanf(file->stream, "%lx", &number) != 1) fail(file->path, file->index, "a number is missing");
    if (number >= limit) fail(file->path, file->index, "the number is too large");
    file->index++;
    return (int)number;
}

static void expect_number(HexFile *file, int computed) {
    char problem[64];
    int found = next_number(file, 0x10000);
    if (found == computed) return;
    snprintf(problem, sizeof problem, "found 0x%x, computed 0x%x", (unsigned)found, (unsigned)computed);
    fail(file->path, file->index - 1, problem);
}

static void close_hex(HexFile *file) {
    char extra;
    if (fscanf(file->stream, " %c", &extra) == 1) fail(file->path, file->index, "the file should end here");
    fclose(file->stream);
}

static void load_file(const char *name, int *numbers, int count, int limit) {
    HexFile file = open_hex(name);
    for (int i = 0; i < count; i++) numbers[i] = next_number(&file, limit);
    close_hex(&file);
}

static void expect_file(const char *name, const int *numbers, int count) {
    HexFile file = open_hex(name);
    for (int i = 0; i < count; i++) expect_number(&file, numbers[i]);
    close_hex(&file);
}

/* The first bit is the highest, and bits past the last byte are 0. */
static int get_bits(const int *bytes, int byte_count, int first, int count) {
    int value = 0;
    for (int bit = first; bit < first + count; bit++) {
        value *= 2;
        if (bit / 8 < byte_count) value += (bytes[bit / 8] >> (7 - bit % 8)) & 1;
    }
    return value;
}

static void list_edges(void) {
    static int variable_of[NBSC_COLUMNS];
    for (int column = 0, v = 0; column < NBSC_COLUMNS; column++) {
        if (nbsc_role[column] == SHORTENED) continue;
        variables[v] = (Variable){.role = nbsc_role[column], .tie_weight = 1};
        variable_of[column] = v++;
    }
    Edge *edge = edges;
    for (int k = 0; k < NBSC_CIRCULANTS; k++) {
        for (int i = 0; i < NBSC_P; i++) {
            int column = nbsc_circulant_column[k] * NBSC_P + (i + nbsc_circulant_shift[k]) % NBSC_P;
            if (nbsc_role[column] == SHORTENED) continue;
            edge->check = nbsc_circulant_row[k] * NBSC_P + i;
            edge->variable = variable_of[column];
            edge->weight = nbsc_coefficient[k][i % NBSC_COEFFICIENTS];
            variables[edge->variable].degree++;
            first_edge[edge->check + 1]++;
            edge++;
        }
    }
    for (int check = 0; check < NBSC_CHECKS; check++) first_edge[check + 1] += first_edge[check];
}

static int compare_edges(const void *left, const void *right) {
    const Edge *a = left, *b = right;
    if (a->check != b->check) return a->check - b->check;
    if (a->group != b->group) return a->group - b->group;
    return a->variable - b->variable;
}

/* The first sort orders the edges by check, and the second gives them their places. */
static void order_edges(void) {
    qsort(edges, NBSC_EDGES, sizeof(Edge), compare_edges);
    for (Edge *edge = edges; edge < edges + NBSC_EDGES; edge++) {
        Variable *variable = &variables[edge->variable];
        variable->edges_seen++;
        variable->tie_weight = edge->weight;
        if (variable->degree == 1) edge->group = ONLY_CHECK;
        else if (variable->edges_seen == 1) edge->group = LOWEST_CHECK;
        else if (variable->edges_seen < variable->degree) edge->group = MIDDLE_CHECK;
        else edge->group = HIGHEST_CHECK;
    }
    qsort(edges, NBSC_EDGES, sizeof(Edge), compare_edges);
}

static int syndrome(int check, const int *symbols) {
    int sum = 0;
    for (int i = first_edge[check]; i < first_edge[check + 1]; i++)
        sum ^= nbsc_product[edges[i].weight][symbols[edges[i].variable]];
    return sum;
}

static int first_failed_check(const int *symbols) {
    for (int check = 0; check < NBSC_CHECKS; check++)
        if (syndrome(check, symbols) != 0) return check;
    return -1;
}

static void load_and_check_word(int *written) {
    static int data[NBSC_DATA_BYTES + 1], word[NBSC_WORD_BYTES];
    int data_bit = 0, word_bit = 0;
    load_file("data.hex", data, NBSC_DATA_BYTES, 256);
    load_file("word.hex", word, NBSC_WORD_BYTES, 256);
    for (int v = 0; v < VARIABLES; v++) {
        if (variables[v].role == PUNCTURED_DATA) data_bit += BITS;
        if (is_punctured(v)) continue;
        written[v] = get_bits(word, NBSC_WORD_BYTES, word_bit, BITS);
        for (int i = 0; i < BITS; i++, word_bit++) {
            if (variables[v].role != DATA) continue;
            if (get_bits(word, NBSC_WORD_BYTES, word_bit, 1) != get_bits(data, NBSC_DATA_BYTES, data_bit++, 1))
                fail("word.hex", word_bit / 8, "a bit is not that of data.hex, or of the zeros after it");
        }
    }
    if (get_bits(word, NBSC_WORD_BYTES, word_bit, 8) != 0) fail("word.hex", word_bit / 8, "a fill bit is not 0");
    if (word_bit < VARIABLES * BITS) return; /* The punctured symbols are unknown. */
    int check = first_failed_check(written);
    if (check >= 0) fail("word.hex", check, "the check with this index is not satisfied");
}

static int output_of_symbol(const int *reads, int symbol) {
    int number = 0, last_cell = (symbol * BITS + BITS - 1) / NBSC_CELL_BITS;
    for (int cell = symbol * BITS / NBSC_CELL_BITS; cell <= last_cell; cell++) {
        number *= NBSC_READ_VALUES;
        if (NBSC_READ_FORM == 1) number += reads[cell];
        else number += get_bits(reads, NBSC_READ_BYTES, cell * NBSC_CELL_BITS, NBSC_CELL_BITS);
    }
    return number + nbsc_first_output[symbol % NBSC_KINDS];
}

static void start_from_reads(void) {
    static int reads[NBSC_READ_BYTES];
    load_file("reads.hex", reads, NBSC_READ_BYTES, NBSC_READ_FORM == 1 ? NBSC_READ_VALUES : 256);
    for (int v = 0, symbol = 0; v < VARIABLES; v++) {
        int output = is_punctured(v) ? NBSC_OUTPUTS - 1 : output_of_symbol(reads, symbol++);
        decision[v] = hard[v] = nbsc_hard_decision[output];
        for (int e = 0; e < Q; e++) total[v][e] = nbsc_prior[output][e];
    }
    for (int i = 0; i < NBSC_EDGES; i++) memset(edges[i].message, 0, sizeof edges[i].message);
    expect_file("hard.hex", hard, VARIABLES);
    HexFile priors = open_hex("priors.hex");
    for (int i = 0; i < VARIABLES * Q; i++) expect_number(&priors, total[i / Q][i % Q]);
    close_hex(&priors);
}

static int lowest_best_term(const int *costs) {
    int best = 0;
    for (int term = 1; term < Q; term++)
        if (costs[term] < costs[best]) best = term;
    return best;
}

static void take_input(Edge *edge) {
    const int *sum = NBSC_LAYERED ? total[edge->variable] : last_total[edge->variable];
    int input[Q];
    for (int e = 0; e < Q; e++) input[nbsc_product[edge->weight][e]] = min(sum[e] - edge->message[e], HIGHEST_SUM);
    int best = edge->best_term = lowest_best_term(input);
    for (int a = 1; a < Q; a++) edge->deviation_cost[a] = min(input[best ^ a] - input[best], NBSC_LARGEST);
}

static Minima find_minima(const Edge *places, int count, int a) {
    Minima minima = {NBSC_LARGEST, 0, NBSC_LARGEST};
    for (int n = 0; n < count; n++) {
        int cost = places[n].deviation_cost[a];
        if (cost < minima.least) minima = (Minima){cost, n, minima.least};
        else minima.second = min(minima.second, cost);
    }
    return minima;
}

static Path find_path(const Minima *minima, int a) {
    Path path = {minima[a].least, minima[a].place, minima[a].place};
    for (int b = 1; b < Q; b++) {
        int c = a ^ b;
        if (b >= c || minima[b].place == minima[c].place) continue;
        int cost = max(minima[b].least, minima[c].least);
        if (cost < path.cost) path = (Path){cost, minima[b].place, minima[c].place};
    }
    return path;
}

static int answer_for_place(Path path, Minima minima, int place) {
    if (place != path.place && place != path.other_place) return path.cost;
    if (path.place == path.other_place) return minima.second;
    return minima.least;
}

static void send_answer(Edge *edge, int term, int answer) {
    int e = nbsc_product[nbsc_inverse[edge->weight]][term];
    int message = max(answer - ((256 - NBSC_NORMALISE) * answer + 128) / 256 - NBSC_OFFSET, 0);
    total[edge->variable][e] += message - edge->message[e];
    edge->message[e] = message;
}

static void update_check(int check) {
    Edge *places = edges + first_edge[check];
    int count = first_edge[check + 1] - first_edge[check], shift = syndrome(check, hard);
    Minima minima[Q];
    for (int n = 0; n < count; n++) {
        take_input(&places[n]);
        shift ^= places[n].best_term;
    }
    for (int a = 1; a < Q; a++) minima[a] = find_minima(places, count, a);
    for (int n = 0; n < count; n++) send_answer(&places[n], shift ^ places[n].best_term, 0);
    for (int a = 1; a < Q; a++) {
        Path path = find_path(minima, a);
        for (int n = 0; n < count; n++)
            send_answer(&places[n], a ^ shift ^ places[n].best_term, answer_for_place(path, minima[a], n));
    }
}

static void decide_and_compare(int v, HexFile *beliefs) {
    int weight = variables[v].tie_weight, by_term[Q];
    for (int e = 0; e < Q; e++) by_term[nbsc_product[weight][e]] = min(total[v][e], HIGHEST_SUM);
    int best = lowest_best_term(by_term);
    decision[v] = hard[v] ^ nbsc_product[nbsc_inverse[weight]][best];
    for (int e = 0; e < Q; e++) expect_number(beliefs, by_term[nbsc_product[weight][e]] - by_term[best]);
}

static int decode(void) {
    HexFile beliefs = open_hex("beliefs.hex");
    int iterations = 0;
    for (; iterations < NBSC_MAX_ITERATIONS && first_failed_check(decision) >= 0; iterations++) {
        memcpy(last_total, total, sizeof total);
        for (int check = 0; check < NBSC_CHECKS; check++) update_check(check);
        for (int v = 0; v < VARIABLES; v++) decide_and_compare(v, &beliefs);
    }
    close_hex(&beliefs);
    return iterations;
}

static int decision_gives_word(const int *written) {
    for (int v = 0; v < VARIABLES; v++)
        if (!is_punctured(v) && decision[v] != written[v]) return 0;
    return 1;
}

int main(int argc, char **argv) {
    static int written[VARIABLES];
    if (argc != 2) {
        fprintf(stderr, "usage: %s FOLDER\n", argv[0]);
        return 2;
    }
    folder = argv[1];
    list_edges();
    order_edges();
    for (vector = 0; vector < NBSC_VECTORS; vector++) {
        load_and_check_word(written);
        start_from_reads();
        int iterations = decode();
        int result[3] = {first_failed_check(decision) < 0, decision_gives_word(written), iterations};
        expect_file("decision.hex", decision, VARIABLES);
        expect_file("result.hex", result, 3);
        printf("vector %d: same, %d iterations\n", vector, iterations);
    }
    return 0;
}
