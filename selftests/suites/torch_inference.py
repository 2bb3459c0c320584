# SPDX-License-Identifier: GPL-2.0
"""Runs a small seeded network on the GPU, checks it against the CPU, and prints a digest."""

import hashlib
import os

# cuBLAS reads this when it starts, and needs it to repeat its results.
os.environ["CUBLAS_WORKSPACE_CONFIG"] = ":4096:8"


def main() -> None:
    import torch  # type: ignore[import-not-found]

    torch.manual_seed(1)
    torch.use_deterministic_algorithms(True)
    torch.backends.cudnn.allow_tf32 = False
    network = torch.nn.Sequential(
        torch.nn.Conv2d(3, 16, 3),
        torch.nn.ReLU(),
        torch.nn.MaxPool2d(2),
        torch.nn.Flatten(),
        torch.nn.Linear(16 * 31 * 31, 10),
    ).eval()
    images = torch.randn(32, 3, 64, 64)

    with torch.no_grad():
        expected = network(images)
        scores = network.cuda()(images.pin_memory().cuda(non_blocking=True)).cpu()
    torch.testing.assert_close(scores, expected, rtol=1e-3, atol=1e-3)

    digest = hashlib.sha256(repr(scores.tolist()).encode()).hexdigest()[:16]
    print(f"PyTorch {torch.__version__} agrees with the CPU; digest {digest}")


if __name__ == "__main__":
    main()
