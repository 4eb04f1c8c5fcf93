// Task `amplify`: a value, made stronger by a factor.
float amplify(float value, float factor) {
    // BEGIN amplify
    return factor * value;
    // END amplify
}
