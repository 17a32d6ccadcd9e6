void greet(void);

int main(int argc, char **argv) {
	greet();
	return argc;
}
