struct lexer { const char *text; int at, length, line, tokens; };
struct tree { struct tree *left, *right, *up; int key; };
struct item;

extern int verbosity, limit;

int next(struct lexer *lexer);
int peek(const struct lexer *lexer);
void count_line(struct lexer *lexer);
void step_back(struct lexer *lexer);
void skip_word(struct lexer *lexer);
void clear(int *number);
void fill(char *bytes, int count);
void note(void);
void raise_limit(void);
void call_back(void);
void refuel(void);
void tell_somebody(struct lexer *lexer);
char *grow(char *text, unsigned long size);
void take_stock(void);
void push_back(int c);
void tokenise_again(void);
int is_positive(double x);
int block_size(void);
int odd_size(void);
int ticket(void);
int defined_twice(int n);
int replaceable(int n);

struct tree *after(struct tree *node);
void rotate(struct tree *node);
struct item *next_item(struct item *item);
struct item *next_or_first(struct item *item);
int count_items(struct item *item);
void add_item(struct item *item);
