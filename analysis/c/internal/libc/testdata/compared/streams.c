/* Streams and descriptors, with their ends and errors. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include "random.h"

#define SHOW(call) \
	do { \
		errno = 0; \
		long value = call; \
		printf("%s: %ld %d\n", #call, value, value < 0 ? errno : 0); \
	} while (0)

static void read_somehow(FILE *file) {
	char bytes[16] = "", *line = NULL;
	size_t size = 0, count = below(6);
	int c;
	switch (below(7)) {
	case 0: printf("getc %d", getc_unlocked(file)); break;
	/* With a size of 1, glibc's plain and fortified `fgets` differ. */
	case 1: printf("fgets %d", fgets(bytes, 2 * count, file) != NULL); break;
	case 2: printf("fread %zu", fread(bytes, 2, count, file)); break;
	case 3: c = fgetc(file); printf("ungetc %d", ungetc(c, file)); break;
	case 4: c = getline(&line, &size, file); printf("getline %d %s", c, c > 0 ? line : ""); break;
	case 5: printf("fseek %d", fseek(file, (int)count - 3, below(3))); break;
	default: clearerr(file);
	}
	free(line);
	printf(" [%s] %d %d %ld\n", bytes, feof(file), ferror(file), ftell(file));
}

static void streams(void) {
	char bytes[32] = "";
	SHOW(fopen("missing", "r") ? 0 : -1);
	SHOW(fopen("notes", "q") ? 0 : -1);
	FILE *file = fopen("notes", "w");
	SHOW(fputs("one\n\ntwo words\n", file));
	SHOW(fwrite("a last line", 1, 11, file));
	SHOW(fgetc(file));
	SHOW(ferror(file));
	SHOW(fclose(file));
	SHOW(fopen("notes", "wx") ? 0 : -1);
	SHOW(fopen("no/dir/f", "w") ? 0 : -1);
	SHOW(fopen("notes/f", "w") ? 0 : -1);
	SHOW(fopen(".", "w") ? 0 : -1);
	/* The model's name for one of these has a slash in it. */
	for (int i = 0; i < 50; i++)
		fclose(tmpfile());

	file = fopen("notes", "rb");
	for (int i = 0; i < 2 * ROUNDS; i++)
		read_somehow(file);
	SHOW(fputc('x', file));
	SHOW(fprintf(file, "%d", 1));
	SHOW(ferror(file));
	rewind(file);
	SHOW(ferror(file));
	fclose(file);

	file = fopen("notes", "a");
	SHOW(ftell(file));
	SHOW(putc(0x1ff, file));
	fclose(file);
	file = fopen("notes", "r+");
	fpos_t place;
	SHOW(fseek(file, 2, SEEK_SET) + fgetpos(file, &place));
	SHOW(fprintf(file, "%300s", "long\n"));
	SHOW(fsetpos(file, &place));
	char *line = NULL;
	size_t size = 0;
	SHOW(getdelim(&line, &size, 'g', file));
	SHOW(ungetc('!', file));
	SHOW(fread(bytes, 1, sizeof bytes - 1, file));
	printf("%s%s\n", line, bytes);
	free(line);
	fclose(file);
}

static void descriptors(void) {
	char bytes[8] = "";
	SHOW(open("missing", O_RDONLY));
	int d = open("data", O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	SHOW(open("data", O_WRONLY | O_CREAT | O_EXCL, 0600));
	SHOW(write(d, "abcdef", 6));
	SHOW(lseek(d, -2, SEEK_END));
	SHOW(lseek(d, -9, SEEK_CUR));
	SHOW(read(d, bytes, 7));
	SHOW(read(d, bytes, 7));
	SHOW(close(d));
	SHOW(close(d));
	SHOW(read(-1, bytes, 1));
	SHOW(fdopen(d, "r") ? 0 : -1);
	d = open("data", O_WRONLY | O_APPEND);
	SHOW(write(d, bytes, 1));
	SHOW(read(d, bytes, 1));
	close(d);
	d = open("data", O_RDONLY);
	SHOW(fdopen(d, "w") ? 0 : -1);
	FILE *file = fdopen(d, "r");
	SHOW(fileno(file) == d);
	puts(fgets(bytes, sizeof bytes, file));
	fclose(file);
}

int main(void) {
	streams();
	descriptors();
	SHOW(ftell(stdin));
	for (int c; (c = getchar()) != EOF;)
		putchar(c);
	SHOW(feof(stdin));
	fflush(NULL);
	return write(1, "done\n", 5);
}
