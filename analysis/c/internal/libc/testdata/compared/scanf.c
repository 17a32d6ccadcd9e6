/* Random texts under some formats, from a string and from a stream. */
#include <stdio.h>
#include "random.h"

static const char *const formats[] = {
	"%d%n", "%i%n", "%2x%n", " %o %n", "%hhu,%n", "%lld%n", "%*d%hd%n", "%lf%n", "%f;%n", "%s%n", "%3s%n", "%c%n", " %c%n",
	"%[a-f0-3]%n", "%[^,;]%n", "%2[]-]%n", "a%d%n", "%%%d%n", "%*s %lu%n", "%*[ ]%c%n", "%1lf%n", "%1d%n",
};

static void show(int result, const unsigned char *value, int count) {
	printf(" %d %d ", result, count);
	for (int i = 0; i < 10; i++)
		printf("%02x", value[i]);
}

static void scan(const char *text, const char *format) {
	union { double aligned; unsigned char bytes[128]; } value;
	int count = -1;
	printf("[%s] [%s]", text, format);
	memset(&value, 0xee, sizeof value);
	int result = sscanf(text, format, &value, &count);
	show(result, value.bytes, count);

	FILE *file = fopen("scanned", "w+");
	fputs(text, file);
	rewind(file);
	memset(&value, 0xee, sizeof value);
	result = fscanf(file, format, &value, &count);
	show(result, value.bytes, count);
	printf(" %d %ld\n", feof(file), ftell(file));
	fclose(file);
}

int main(void) {
	static const char *const pieces[] = {" ", "\n", "-", "+", "0", "1", "78", "300", "99999999999", ".", ".5", "2e3", "a", "g", ",", ";", "%", "]"};
	for (int i = 0; i < 3 * ROUNDS; i++) {
		char text[80] = "";
		for (int n = below(5); n > 0; n--)
			strcat(text, PICK(pieces));
		scan(text, PICK(formats));
	}
	scan("0x1F", "%i%n");
	scan("-0x1Fg", "%x%n");
	scan("0x1.8p1;", "%f;%n");
	scan("-Infinity", "%lf%n");
	scan("infx", "%lf%n");
	scan("1.2345", "%4lf%n");
	scan("abcd", "%3c%n");
	int a = 0, b = 0;
	char word[8];
	printf("%d\n", sscanf("1 2", "%d %d %s", &a, &b, word));
	printf("%d %d %d\n", a, b, scanf("%7s", word));
	puts(word);
	return 0;
}
