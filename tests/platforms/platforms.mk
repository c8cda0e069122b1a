# Other platforms, from Linux on x86-64.

.PHONY: test-platforms check-platforms

# Each may name another toolchain, which has the standard library for its targets.
WASM_CARGO ?= $(CARGO)
ARM_CARGO ?= $(CARGO)
CHECK_CARGO ?= $(CARGO)

WASM = wasm32-unknown-unknown
ARM = aarch64-unknown-linux-gnu
CROSS = $(or $(CARGO_TARGET_DIR),target)/cross
# Without optimisation the builds take less time than that adds to the runs.
CROSS_BUILD = --locked --target-dir $(CROSS) --profile unoptimised
QEMU = qemu-aarch64 -L /usr/aarch64-linux-gnu
FOR_ARM = $(CROSS_BUILD) --target $(ARM) --ignore-rust-version \
	--config 'target.$(ARM).linker="aarch64-linux-gnu-gcc"' --config 'target.$(ARM).runner="$(QEMU)"'

run_native = $(or $(CARGO_TARGET_DIR),target)/debug/subgoal-platforms
run_wasm = node tests/platforms/run.js $(CROSS)/$(WASM)/unoptimised/subgoal-platforms.wasm
run_arm = $(QEMU) $(CROSS)/$(ARM)/unoptimised/subgoal-platforms

# Every entry against the oracle on three platforms, and then with the other two's indexes; and NEON
# against the portable loop. Needs node, qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross.
test-platforms:
	$(CARGO) build --locked --workspace --bin subgoal-platforms
	$(WASM_CARGO) build $(CROSS_BUILD) --package subgoal-platforms --target $(WASM)
	$(ARM_CARGO) build $(FOR_ARM) --package subgoal-platforms
	$(ARM_CARGO) test $(FOR_ARM) --package subgoal-grid --lib vector_code | grep ' 1 passed; 0 failed'
	$(run_native) < /dev/null > $(CROSS)/native.indexes
	$(run_wasm) < /dev/null > $(CROSS)/wasm.indexes
	$(run_arm) < /dev/null > $(CROSS)/arm.indexes
	cat $(CROSS)/wasm.indexes $(CROSS)/arm.indexes | $(run_native)
	cat $(CROSS)/native.indexes $(CROSS)/arm.indexes | $(run_wasm)
	cat $(CROSS)/native.indexes $(CROSS)/wasm.indexes | $(run_arm)

CROSS_CHECK = PYO3_NO_PYTHON=1 $(CHECK_CARGO) check $(CROSS_BUILD) \
	--package subgoal --package subgoal-python --features subgoal/c-api,subgoal-python/extension

# Types only. Windows has the library, the C interface and Python; macOS has the command too.
check-platforms:
	$(CROSS_CHECK) --target x86_64-pc-windows-msvc --no-default-features
	$(CROSS_CHECK) --target aarch64-apple-darwin
