#include "cli/plot.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "cli/prose.h"

/* In pixels. Three panels stand side by side. */
enum { SIDE = 300, THINNEST = 24, GAP = 40, TOP = 130, LINE = 20 };
enum { WIDTH = 3 * SIDE + 4 * GAP, HEIGHT = TOP + SIDE + 190 };

enum { DECADES = 8, MOST_NAMES = 25 };

/* From the largest magnitudes down, a shade for each power of ten. */
static const char *const shades[DECADES] = {"#0b2a5b", "#17478a", "#2866ad", "#4486c4",
                                            "#6ba5d6", "#94c0e3", "#b9d6ee", "#d9e8f6"};
static const char ink[] = "#1c1c1c", grey[] = "#8a8a8a", red[] = "#c8281e", amber[] = "#fbe3b3";

typedef struct {
    FILE *svg;
    double x, y, width, height;
} panel;

static void blank_picture(picture *image, int64_t rows, int64_t columns) {
    *image = (picture){.rows = rows,
                       .columns = columns,
                       .down = (int)smaller(rows, PICTURE_CELLS),
                       .across = (int)smaller(columns, PICTURE_CELLS)};
}

static double *block_at(picture *image, int64_t i, int64_t j) {
    return &image->largest[i * image->down / image->rows][j * image->across / image->columns];
}

static void show_entry(picture *image, int64_t i, int64_t j, double magnitude) {
    double *largest = block_at(image, i, j);
    *largest = fmax(*largest, fmin(magnitude, DBL_MAX));
}

void take_picture(picture *image, const io_matrix *a) {
    blank_picture(image, a->rows, a->columns);
    for (int64_t j = 0; j < a->columns && a->rows > 0; j++)
        for (int64_t i = io_first_row(a, j); i < io_end_row(a, j); i++)
            show_entry(image, i, j, magnitude_of(a, i, j));
}

void take_sparse_picture(picture *image, const io_sparse *a) {
    blank_picture(image, a->rows, a->columns);
    for (int64_t line = 0; line < io_sparse_lines(a); line++)
        for (int64_t k = a->starts[line]; k < a->starts[line + 1]; k++)
            show_entry(image, a->by_rows ? line : a->indices[k], a->by_rows ? a->indices[k] : line,
                       magnitude_of(&a->entries, k, 0));
}

/* Write errors show when the file is committed. */
__attribute__((format(printf, 2, 3))) static void put(FILE *svg, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(svg, format, arguments);
    va_end(arguments);
}

/* `text` is printable UTF-8. */
static void put_escaped(FILE *svg, const char *text) {
    for (const char *at = text; *at; at++) {
        if (strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0) {
            put(svg, "&#xFFFD;"); /* XML forbids U+FFFE and U+FFFF. */
            at += 2;
        } else if (strchr("<>&\"'", *at)) {
            put(svg, "&#%d;", *at);
        } else {
            put(svg, "%c", *at);
        }
    }
}

__attribute__((format(printf, 5, 6))) static void
put_text(FILE *svg, double x, double y, const char *attributes, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put(svg, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    put_escaped(svg, text);
    put(svg, "</text>\n");
}

static void put_box(panel box, const char *fill, const char *stroke) {
    put(box.svg, "<rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"%s\"", box.x,
        box.y, box.width, box.height, fill);
    if (stroke)
        put(box.svg, " stroke=\"%s\"", stroke);
    put(box.svg, "/>\n");
}

/* All panels share one scale, so that their shapes compare. Only slivers are widened, and the few
 * columns of a tall table, which need room for their names. */
static double extent_of(int64_t lines, const io_matrix *a) {
    const int64_t shorter = smaller(a->rows, a->columns);
    double scale = SIDE / fmax(1, fmax((double)a->rows, (double)a->columns));
    if (lines <= shorter && shorter <= MOST_NAMES)
        scale = fmax(scale, fmin(THINNEST, SIDE / fmax(1, (double)shorter)));
    return fmax(THINNEST, scale * (double)lines);
}

static panel open_panel(FILE *svg, int place, const char *title, const picture *image,
                        const io_matrix *a) {
    const panel frame = {svg, GAP + place * (SIDE + GAP), TOP, extent_of(image->columns, a),
                         extent_of(image->rows, a)};
    put_text(svg, frame.x, TOP - 10, "font-weight=\"bold\"", "%s, %" PRId64 " x %" PRId64, title,
             image->rows, image->columns);
    return frame;
}

/* The cells from (i, j) on, `down` x `across` of them. */
static panel cells_of(panel frame, const picture *image, int i, int j, int down, int across) {
    const double width = frame.width / image->across, height = frame.height / image->down;
    return (panel){frame.svg, frame.x + j * width, frame.y + i * height, across * width,
                   down * height};
}

static const char *shade_of(double magnitude, double top) {
    if (magnitude == 0)
        return NULL;
    return shades[(int)fmin(DECADES - 1, log10(top) - log10(magnitude))];
}

static void draw_shade_key(panel frame, double top) {
    enum { SWATCH = 22 };
    const double y = frame.y + frame.height + 12;
    for (int k = 0; k < DECADES; k++)
        put_box((panel){frame.svg, frame.x + k * SWATCH, y, SWATCH, 10}, shades[k], NULL);
    put_text(frame.svg, frame.x, y + 26, "font-size=\"12\"", "%.3g", top);
    put_text(frame.svg, frame.x + (DECADES - 1) * SWATCH, y + 26, "font-size=\"12\"",
             "%.3g or less", top * pow(10, 1 - DECADES));
    put_text(frame.svg, frame.x, y + 44, "font-size=\"12\"", "magnitude; white is zero");
}

static panel draw_magnitudes(FILE *svg, int place, const char *title, const picture *image,
                             const io_matrix *a) {
    const panel frame = open_panel(svg, place, title, image, a);
    double top = 0;
    for (int i = 0; i < image->down; i++)
        for (int j = 0; j < image->across; j++)
            top = fmax(top, image->largest[i][j]);

    for (int i = 0; i < image->down; i++)
        for (int j = 0, end = 0; j < image->across; j = end) {
            const char *shade = shade_of(image->largest[i][j], top);
            while (end < image->across && shade_of(image->largest[i][end], top) == shade)
                end++;
            if (shade)
                put_box(cells_of(frame, image, i, j, 1, end - j), shade, NULL);
        }
    put_box(frame, "none", grey);
    if (top > 0)
        draw_shade_key(frame, top);
    return frame;
}

static void draw_witness(panel frame, const factorization *result) {
    const double k = (double)result->witness->k;
    const double width = fmax(2, frame.width * k / (double)result->a.columns);
    const double height = fmax(2, frame.height * k / (double)result->a.rows);
    put(frame.svg,
        "<g class=\"witness\" stroke=\"%s\" fill=\"none\">\n"
        "<path d=\"M%.2f %.2fv%.2fM%.2f %.2fh%.2f\" stroke-dasharray=\"4 3\"/>\n"
        "<path d=\"M%.2f %.2fh%.2fv%.2fh%.2fz\" stroke-width=\"2.5\"/>\n</g>\n",
        red, frame.x + width, frame.y, frame.height, frame.x, frame.y + height, frame.width,
        frame.x, frame.y, width, height, -width);
}

static void draw_column_names(panel frame, const axis *columns) {
    const double y = frame.y + frame.height + 6;
    for (int64_t j = 0; j < columns->count; j++) {
        const double x = frame.x + ((double)j + 0.5) * frame.width / (double)columns->count;
        const label name = shorten(columns->names[j], SHORT_LABEL);
        put(frame.svg, "<g transform=\"translate(%.1f %.1f) rotate(-90)\">", x, y);
        put_text(frame.svg, 0, 4, "font-size=\"11\" text-anchor=\"end\"", "%s", name.text);
        put(frame.svg, "</g>\n");
    }
}

static void draw_pivot_key(panel frame, const factorization *result, double x, double y) {
    const char *const fills[] = {ink, amber, "none"};
    const char *const meanings[] = {
        "pivot", is_pivoted(result->asked) ? "dependent columns" : "dependent rows and columns",
        "witness block"};
    for (int k = 0; k < (result->witness ? 3 : 2); k++) {
        put_box((panel){frame.svg, x, y + k * LINE, 10, 10}, fills[k], k == 2 ? red : NULL);
        put_text(frame.svg, x + 16, y + k * LINE + 10, "font-size=\"12\"", "%s", meanings[k]);
    }
}

static void draw_pivots(FILE *svg, int place, const factorization *result) {
    const io_matrix *a = &result->a;
    picture image;
    blank_picture(&image, a->rows, a->columns);
    bool row_has[PICTURE_CELLS] = {false}, column_has[PICTURE_CELLS] = {false};
    const ordlu_pivot *pivots = ordlu_pivots(result->factors);
    for (int64_t t = 0; t < ordlu_rank(result->factors); t++) {
        *block_at(&image, pivots[t].row, pivots[t].column) = 1;
        row_has[pivots[t].row * image.down / a->rows] = true;
        column_has[pivots[t].column * image.across / a->columns] = true;
    }

    const panel frame = open_panel(svg, place, "Pivots", &image, a);
    /* A row that pivoting passed over need not depend on earlier ones. */
    for (int i = 0; i < image.down && !is_empty(a) && !is_pivoted(result->asked); i++)
        if (!row_has[i])
            put_box(cells_of(frame, &image, i, 0, 1, image.across), amber, NULL);
    for (int j = 0; j < image.across && !is_empty(a); j++)
        if (!column_has[j])
            put_box(cells_of(frame, &image, 0, j, image.down, 1), amber, NULL);
    put(svg, "<g class=\"pivots\">\n");
    for (int i = 0; i < image.down; i++)
        for (int j = 0; j < image.across; j++)
            if (image.largest[i][j] > 0)
                put_box(cells_of(frame, &image, i, j, 1, 1), ink, NULL);
    put(svg, "</g>\n");
    put_box(frame, "none", grey);
    if (result->witness)
        draw_witness(frame, result);

    const axis columns = columns_of(result);
    const bool named = columns.names && columns.count <= MOST_NAMES;
    if (named)
        draw_column_names(frame, &columns);
    draw_pivot_key(frame, result, frame.x, frame.y + frame.height + (named ? 125 : 12));
}

static void draw_reason(FILE *svg, int place, const factorization *result) {
    enum { CHARACTERS = 40 };
    char reason[REASON_BYTES];
    explain_refusal(reason, result);
    const double x = GAP + place * (SIDE + GAP);
    put_text(svg, x, TOP - 10, "font-weight=\"bold\"", "Witness: k = %" PRId64, result->witness->k);
    int line = 1;
    for (const char *rest = reason; *rest; rest += strspn(rest, " ")) {
        const size_t length = first_line(rest, CHARACTERS);
        put_text(svg, x, TOP + LINE * line++, "", "%.*s", (int)length, rest);
        rest += length;
    }
}

static void draw_heading(FILE *svg, const factorization *result) {
    const char *path = input_name(result->asked->matrix), *slash = strrchr(path, '/');
    const label name = shorten(slash ? slash + 1 : path, LONG_LABEL / 2);
    put_text(svg, GAP, 44, "font-size=\"20\" font-weight=\"bold\"", "%s %s", name.text,
             verdict_of(result));

    char residual[48] = "";
    if (result->computed)
        (void)snprintf(residual, sizeof residual, ", residual %.2g", result->residual);
    put_text(svg, GAP, 70, "", "Rank %" PRId64 "%s.%s%s", ordlu_rank(result->factors), residual,
             ordlu_certain(result->factors) ? "" : " The rank and the pivots are uncertain.",
             result->witness || result->accurate ? ""
             : result->computed                  ? " The factors are inaccurate."
                                                 : " The factors overflow.");
}

void write_plot(FILE *svg, const factorization *result, const picture *lower,
                const picture *upper) {
    const io_matrix *a = &result->a;
    put(svg,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"14\" fill=\"%s\" "
        "shape-rendering=\"crispEdges\">\n",
        WIDTH, HEIGHT, WIDTH, HEIGHT, ink);
    put_box((panel){svg, 0, 0, WIDTH, HEIGHT}, "white", NULL);
    draw_heading(svg, result);
    if (result->computed) {
        draw_magnitudes(svg, 0, is_pivoted(result->asked) ? "L in the row order of A" : "L", lower,
                        a);
        draw_magnitudes(svg, 1, is_two_sided(result->asked) ? "U in the column order of A" : "U",
                        upper, a);
        draw_pivots(svg, 2, result);
    } else {
        picture whole;
        take_picture(&whole, a);
        const panel frame = draw_magnitudes(svg, 0, "A", &whole, a);
        draw_pivots(svg, 1, result);
        if (result->witness) {
            draw_witness(frame, result);
            draw_reason(svg, 2, result);
        }
    }
    put(svg, "</svg>\n");
}
