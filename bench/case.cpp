#include "case.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <sstream>
#include <stdexcept>

int parse_count(const std::string &what, const std::string &text) {
    int count = 0;
    const char *end = text.data() + text.size();
    if (std::from_chars(text.data(), end, count).ptr != end || count < 1)
        throw std::invalid_argument(what + " needs a positive integer, not '" + text + "'");
    return count;
}

static void parse_field(Case &c, const std::string &field) {
    const std::map<std::string, int *> counts = {{"m", &c.m},
                                                 {"n", &c.n},
                                                 {"lda", &c.lda},
                                                 {"nrhs", &c.nrhs},
                                                 {"threads", &c.threads},
                                                 {"band", &c.band},
                                                 {"count", &c.count}};
    const size_t colon = field.find(':');
    const auto count = counts.find(field.substr(0, colon));
    if (field == "layout:row" || field == "layout:column")
        c.row_major = field == "layout:row";
    else if (field == "layout:lanes")
        c.lanes = true;
    else if (count != counts.end())
        *count->second = parse_count(count->first, field.substr(colon + 1));
    else
        throw std::invalid_argument("unknown field '" + field + "'");
}

static int least_lda(const Case &c) {
    return c.row_major ? c.n : c.m;
}

Case parse_case(const std::string &name) {
    Case c;
    c.name = name;
    std::istringstream fields(name);
    for (std::string *word : {&c.section, &c.call, &c.peer, &c.family})
        std::getline(fields, *word, '/');
    for (std::string field; std::getline(fields, field, '/');)
        parse_field(c, field);
    if (c.n == 0 || c.call.empty())
        throw std::invalid_argument("a case is CALL/PEER/FAMILY/n:SIZE, then optional fields");
    c.m = c.m ? c.m : c.n;
    c.lda = c.lda ? c.lda : least_lda(c);
    if (c.lda < least_lda(c))
        throw std::invalid_argument("lda is too small");
    return c;
}

Case capped(Case c, int largest) {
    for (int *size : {&c.m, &c.n, &c.lda, &c.nrhs, &c.band, &c.count})
        *size = std::min(*size, largest);
    return c;
}

Case column_major(Case c) {
    c.lda = c.row_major ? c.m : c.lda;
    c.row_major = c.lanes = false;
    return c;
}

void require_plain_square(const Case &c) {
    if (c.row_major || c.m != c.n)
        throw std::invalid_argument("this case needs a square, column-major matrix");
}
